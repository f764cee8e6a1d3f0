/* In balls, derivative k of p/q is p_k / q^(k+1), where p_k = p_(k-1)' q - k p_(k-1) q'. */
#include "methods/families/pade/quotient.h"

#include "methods/families/pade/resummation.h"

static void set_exactly(expoly *out, const fmpq_poly_t p, const expoly_ctx *ctx)
{
    fmpq *coefficients = rationals_new(p->length);
    for (slong k = 0; k < p->length; k++)
        fmpq_poly_get_coeff_fmpq(coefficients + k, p, k);
    expoly_set_rationals(out, coefficients, p->length, ctx);
    rationals_free(coefficients, p->length);
}

static void add_exact_states(closed_form *form, const pade_entry *e, slong first, slong order)
{
    enum { TOP, BOTTOM, SLOPE, TERM, POLYNOMIALS };
    fmpq_poly_t p[POLYNOMIALS];
    for (int k = 0; k < POLYNOMIALS; k++)
        fmpq_poly_init(p[k]);
    fmpq_poly_set(p[TOP], e->exact_p);
    fmpq_poly_set(p[BOTTOM], e->exact_q);
    for (slong k = 0; k < order; k++) {
        if (k > 0) {
            fmpq_poly_derivative(p[SLOPE], p[BOTTOM]);
            fmpq_poly_mul(p[TERM], p[TOP], p[SLOPE]);
            fmpq_poly_derivative(p[TOP], p[TOP]);
            fmpq_poly_mul(p[TOP], p[TOP], p[BOTTOM]);
            fmpq_poly_sub(p[TOP], p[TOP], p[TERM]);
            fmpq_poly_mul(p[BOTTOM], p[BOTTOM], p[BOTTOM]);
            /* The quotient rule, and then lowest terms, since q may have a multiple root. */
            fmpq_poly_gcd(p[TERM], p[TOP], p[BOTTOM]);
            fmpq_poly_scalar_mul_fmpz(p[TERM], p[TERM], p[TERM]->den);
            fmpq_poly_set_fmpz(p[SLOPE], p[TERM]->coeffs);
            fmpq_poly_div(p[TERM], p[TERM], p[SLOPE]);
            fmpq_poly_div(p[TOP], p[TOP], p[TERM]);
            fmpq_poly_div(p[BOTTOM], p[BOTTOM], p[TERM]);
        }
        set_exactly(form->states + first + k, p[TOP], &form->ctx);
        set_exactly(closed_form_denominator(form, first + k), p[BOTTOM], &form->ctx);
    }
    for (int k = 0; k < POLYNOMIALS; k++)
        fmpq_poly_clear(p[k]);
}

static void add_ball_states(closed_form *form, const pade_entry *e, slong first, slong order)
{
    const slong prec = form->ctx.prec;
    enum { TOP, BOTTOM, SLOPE, TERM, POLYNOMIALS };
    arb_poly_t p[POLYNOMIALS];
    for (int k = 0; k < POLYNOMIALS; k++)
        arb_poly_init(p[k]);
    arb_poly_set(p[TOP], e->p);
    arb_poly_set(p[BOTTOM], e->q);
    arb_poly_derivative(p[SLOPE], e->q, prec);
    for (slong k = 0; k < order; k++) {
        if (k > 0) {
            arb_poly_mul(p[TERM], p[TOP], p[SLOPE], prec);
            arb_poly_derivative(p[TOP], p[TOP], prec);
            arb_poly_mul(p[TOP], p[TOP], e->q, prec);
            for (slong times = 0; times < k; times++)
                arb_poly_sub(p[TOP], p[TOP], p[TERM], prec);
            arb_poly_mul(p[BOTTOM], p[BOTTOM], e->q, prec);
        }
        expoly_set_balls(form->states + first + k, p[TOP]->coeffs, p[TOP]->length, &form->ctx);
        expoly_set_balls(closed_form_denominator(form, first + k), p[BOTTOM]->coeffs,
                         p[BOTTOM]->length, &form->ctx);
    }
    for (int k = 0; k < POLYNOMIALS; k++)
        arb_poly_clear(p[k]);
}

static form_outcome make_states(closed_form *form, pade_table *table, const coefficient_ring *ring)
{
    const problem *s = table->problem;
    const ode_system *system = &s->model->system;
    expoly_ctx_init(&form->ctx, ring, ring->exact ? 0 : table->tests.prec, (fmpz_t){1}, s->job);
    for (slong i = 0; i < s->states; i += system_order(system, i))
        (ring->exact ? add_exact_states : add_ball_states)(form, table->entries + i, i,
                                                           system_order(system, i));
    return FORM_MADE;
}

static bool make_sums(ball_sum *sums, pade_table *table)
{
    const slong states = table->problem->states;
    closed_form form = {
        .states = NEW(expoly, 2 * states), .count = states, .denominator_count = states};
    make_states(&form, table, &BALL_RING);
    for (slong i = 0; i < 2 * states; i++)
        ball_sum_set(sums + i, form.states + i, table->tests.prec, &form.ctx);
    closed_form_clear(&form);
    return true;
}

static pade_degrees degrees(const problem *s, slong n)
{
    return s->degrees != NULL ? *s->degrees : (pade_degrees){n, n};
}

const resummation AS_QUOTIENT = {false, degrees, make_states, make_sums};
