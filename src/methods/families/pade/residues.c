/* With d = max(deg p + 1, deg q), the transform is P/Q for P = s^(d-1) p(1/s) and Q = s^d q(1/s).
 * Derivative j of its inverse is the sum of the residues of s^j P/Q e^(st). */
#include "methods/families/pade/residues.h"

#include "support/algebraic.h"

static void reverse(arb_poly_t out, const arb_poly_t p, slong length)
{
    arb_poly_zero(out);
    for (slong k = 0; k < p->length; k++)
        arb_poly_set_coeff_arb(out, length - 1 - k, p->coeffs + k);
}

bool find_rates(root_list *rates, const pade_entry *e, zero_tests *z, job *j)
{
    arb_poly_t reversed;
    arb_poly_init(reversed);
    reverse(reversed, e->q, e->q->length);
    const bool ok = root_list_init(rates, reversed, z, j);
    arb_poly_clear(reversed);
    slong degree = 0;
    for (slong r = 0; r < rates->count; r++)
        degree += rates->orders[r] * (acb_is_real(rates->values + r) ? 1 : 2);
    z->failed = z->failed || degree != arb_poly_degree(e->q) || z->accuracy < 2 * (slong)FLINT_BITS;
    return ok;
}

/* The first terms of p around a point, by Horner's rule. */
static void expand_at(acb_ptr terms, slong count, const arb_poly_t p, const acb_t at, slong prec)
{
    for (slong k = p->length - 1; k >= 0; k--)
        for (slong i = count - 1; i >= 0; i--) {
            acb_mul(terms + i, terms + i, at, prec);
            if (i > 0)
                acb_add(terms + i, terms + i, terms + i - 1, prec);
            else
                acb_add_arb(terms, terms, p->coeffs + k, prec);
        }
}

/* A pole off the real line stands for its conjugate too. */
static void add_residue(ball_sum *sum, const arb_poly_t top, const arb_poly_t bottom,
                        const acb_t pole, slong order, slong prec)
{
    acb_ptr above = _acb_vec_init(4 * order);
    acb_ptr below = above + order;
    acb_ptr series = below + 2 * order;
    expand_at(above, order, top, pole, prec);
    expand_at(below, 2 * order, bottom, pole, prec);
    _acb_poly_div_series(series, above, order, below + order, order, order, prec);
    const bool is_real = acb_is_real(pole);
    for (int sine = 0; sine <= !is_real; sine++) {
        ball_group *group = ball_sum_add_group(sum);
        group->wave = is_real ? WAVE_NONE : sine ? WAVE_SIN : WAVE_COS;
        arb_set(group->growth, acb_realref(pole));
        arb_set(group->frequency, acb_imagref(pole));
        arb_poly_struct *c = group->coefficients;
        for (slong k = 0; k < order; k++) {
            acb_srcptr term = series + order - 1 - k;
            arb_poly_set_coeff_arb(c, k, sine ? acb_imagref(term) : acb_realref(term));
        }
        arb_poly_borel_transform(c, c, prec);
        arb_poly_scalar_mul_2exp_si(c, c, !is_real);
        if (sine)
            arb_poly_neg(c, c);
    }
    _acb_vec_clear(above, 4 * order);
}

static void invert(ball_sum *sum, const pade_entry *e, const root_list *rates, slong derivative,
                   slong prec)
{
    const slong degree = FLINT_MAX(e->p->length, e->q->length - 1);
    arb_poly_t top;
    arb_poly_t bottom;
    acb_t origin;
    arb_poly_init(top);
    arb_poly_init(bottom);
    acb_init(origin);
    reverse(top, e->p, degree + derivative);
    reverse(bottom, e->q, degree + 1);
    if (degree >= e->q->length)
        add_residue(sum, top, bottom, origin, degree + 1 - e->q->length, prec);
    for (slong r = 0; r < rates->count; r++)
        add_residue(sum, top, bottom, rates->values + r, rates->orders[r], prec);
    acb_clear(origin);
    arb_poly_clear(bottom);
    arb_poly_clear(top);
}

bool sum_residues(ball_sum *sums, pade_table *table)
{
    const problem *s = table->problem;
    const ode_system *system = &s->model->system;
    zero_tests *z = &table->tests;
    bool ok = true;
    for (slong i = 0; ok && i < s->states && zero_tests_hold(z); i += system_order(system, i)) {
        root_list rates;
        ok = find_rates(&rates, table->entries + i, z, s->job);
        for (slong k = 0; ok && zero_tests_hold(z) && k < system_order(system, i); k++)
            invert(sums + i + k, table->entries + i, &rates, k, z->prec);
        root_list_clear(&rates);
    }
    return ok;
}
