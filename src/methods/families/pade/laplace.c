/* With z = 1/s the transform is z Σ u^(k)(t0) z^k, so its [n/n] approximant is z p/q for the
 * [n-1/n] one of that sum. Let d = max(deg p + 1, deg q). The inverse transform then solves the
 * linear equation whose characteristic polynomial is s^d q(1/s), from the first d derivatives. */
#include "methods/families/pade/laplace.h"

#include "methods/families/pade/residues.h"
#include "support/rational.h"

#include <flint/fmpz_poly_factor.h>

/* A part of a root. Each is a member of the basis by itself: rates are only ever subtracted from
 * one another here, and those of distinct roots differ. */
typedef struct {
    rate_generator generator;
    arb_t ball;
    uint64_t identity;
} root_part;

static void enclose_part(arb_t out, const rate_generator *self, slong prec)
{
    arb_set_round(out, ((const root_part *)self)->ball, prec);
}

static ulong residue_of_part(const rate_generator *self, nmod_t field)
{
    return ((const root_part *)self)->identity % field.n;
}

static void free_part(rate_generator *self)
{
    arb_clear(((root_part *)self)->ball);
    flint_free(self);
}

/* Whether the ball holds a fraction so short that this would hardly be chance. */
static bool seems_rational(fmpq_t value, const arb_t x, zero_tests *z)
{
    enum { BITS_PER_BIT = 2, TELLING_BITS = 32 };
    if (arf_cmpabs_2exp_si(arb_midref(x), z->prec) > 0 ||
        arf_cmpabs_2exp_si(arb_midref(x), -z->prec) < 0)
        return false;
    fmpq *ends = rationals_new(2);
    arf_t end;
    arf_init(end);
    for (int k = 0; k < 2; k++) {
        (k == 0 ? arb_get_lbound_arf : arb_get_ubound_arf)(end, x, z->prec);
        arf_get_fmpq(ends + k, end);
    }
    fmpq_simplest_between(value, ends, ends + 1);
    arf_clear(end);
    rationals_free(ends, 2);
    const slong bits = (slong)(fmpz_bits(fmpq_numref(value)) + fmpz_bits(fmpq_denref(value)));
    const bool is_short =
        BITS_PER_BIT * bits + TELLING_BITS < FLINT_MIN(arb_rel_accuracy_bits(x), z->prec);
    z->assumed = z->assumed || is_short;
    return is_short;
}

static bool has_gaussian_roots(const fmpq_poly_t q)
{
    fmpz_poly_t whole;
    fmpz_poly_factor_t factors;
    fmpz_t square;
    fmpz_poly_init(whole);
    fmpz_poly_factor_init(factors);
    fmpz_init(square);
    fmpq_poly_get_numerator(whole, q);
    fmpz_poly_factor(factors, whole);
    bool all = true;
    for (const fmpz_poly_struct *f = factors->p; all && f < factors->p + factors->num; f++) {
        fmpz_zero(square);
        if (f->length == 3) {
            fmpz_mul(square, f->coeffs, f->coeffs + 2);
            fmpz_mul_2exp(square, square, 2);
            fmpz_submul(square, f->coeffs + 1, f->coeffs + 1);
        }
        all = f->length <= 3 && fmpz_is_square(square);
    }
    fmpz_clear(square);
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(whole);
    return all;
}

/* The rates of one equation that are not 0. Both arrays have a real and an imaginary part each. */
typedef struct {
    root_list roots;
    fmpq *rationals;
    bool *is_rational;
} spectrum;

static bool spectrum_init(spectrum *rates, const pade_entry *e, bool exact, zero_tests *z, job *j)
{
    const bool ok = find_rates(&rates->roots, e, z, j);
    rates->rationals = rationals_new(2 * rates->roots.count);
    rates->is_rational = NEW(bool, 2 * rates->roots.count);
    for (slong k = 0; k < 2 * rates->roots.count; k++) {
        acb_srcptr root = rates->roots.values + k / 2;
        arb_srcptr part = k % 2 == 0 ? acb_realref(root) : acb_imagref(root);
        rates->is_rational[k] =
            seems_zero(z, part) || seems_rational(rates->rationals + k, part, z);
        z->failed = z->failed || (exact && !rates->is_rational[k]);
    }
    /* A rational root is no longer than the coefficients, and two such fractions are far apart. */
    enum { BITS_PER_BIT = 4 };
    const slong bits = FLINT_ABS(_fmpz_vec_max_bits(e->exact_q->coeffs, e->exact_q->length));
    z->failed = z->failed || (exact && z->accuracy < BITS_PER_BIT * bits);
    return ok;
}

static void spectrum_clear(spectrum *rates)
{
    if (rates->is_rational == NULL)
        return;
    rationals_free(rates->rationals, 2 * rates->roots.count);
    flint_free(rates->is_rational);
    root_list_clear(&rates->roots);
}

/* Gives the context its ring and its basis, with the irrational parts in the order they come in. */
static void start_context(expoly_ctx *ctx, const spectrum *spectra, const pade_table *table,
                          const coefficient_ring *ring)
{
    const spectrum *end = spectra + table->problem->states;
    bool is_complex = false;
    fmpz_t unit;
    fmpz_init_set_ui(unit, 1);
    for (const spectrum *s = spectra; s < end; s++)
        for (slong k = 0; k < 2 * s->roots.count; k++) {
            is_complex = is_complex || !acb_is_real(s->roots.values + k / 2);
            if (s->is_rational[k])
                fmpz_lcm(unit, unit, fmpq_denref(s->rationals + k));
        }
    expoly_ctx_init(ctx, is_complex ? ring->complex_ring : ring,
                    ring->exact ? 0 : table->tests.prec, unit, table->problem->job);
    fmpz_clear(unit);
    flint_rand_t random;
    flint_rand_init(random);
    for (const spectrum *s = spectra; s < end; s++)
        for (slong k = 0; k < 2 * s->roots.count; k++) {
            if (s->is_rational[k])
                continue;
            acb_srcptr root = s->roots.values + k / 2;
            root_part *part = NEW(root_part, 1);
            part->generator = (rate_generator){enclose_part, residue_of_part, free_part};
            part->identity = n_randlimb(random);
            arb_init(part->ball);
            arb_set(part->ball, k % 2 == 0 ? acb_realref(root) : acb_imagref(root));
            expoly_ctx_add_generator(ctx, &part->generator);
        }
    flint_rand_clear(random);
}

/* Each rate as often as its order. `generators` counts those that are used up. */
static void list_rates(rate *list, const spectrum *s, slong *generators, const expoly_ctx *ctx)
{
    for (slong r = 0; r < s->roots.count; r++) {
        fmpq_poly_t parts[2];
        for (slong k = 0; k < 2; k++) {
            fmpq_poly_init(parts[k]);
            if (s->is_rational[2 * r + k])
                fmpq_poly_set_fmpq(parts[k], s->rationals + 2 * r + k);
            else
                fmpq_poly_set_coeff_si(parts[k], ++*generators, 1);
        }
        const slong order = s->roots.orders[r];
        for (slong k = 0; k < (acb_is_real(s->roots.values + r) ? order : 2 * order); k++, list++) {
            rate_set_coordinates(list, parts[0], parts[1], &ctx->basis);
            if (k >= order)
                rate_conjugate(list);
        }
        fmpq_poly_clear(parts[0]);
        fmpq_poly_clear(parts[1]);
    }
}

static void set_derivatives(expoly *values, slong count, const pade_entry *e, const expoly_ctx *ctx)
{
    fmpq_t value;
    fmpq_init(value);
    for (slong k = 0; k < FLINT_MIN(count, e->series->length); k++) {
        if (ctx->ring->exact) {
            fmpq_poly_get_coeff_fmpq(value, e->exact_series, k);
            expoly_set_term(values + k, value, 0, NULL, NULL, ctx);
        } else if (!arb_is_zero(e->series->coeffs + k)) {
            expoly_set_symbol(values + k, e->series->coeffs + k, (uint64_t)k + 1, ctx);
        }
    }
    fmpq_clear(value);
}

/* Let v_0 = u and v_(k+1) = v_k' - λ_k v_k. Their initial values follow from the derivatives of u,
 * and the last v is 0, so they are solved in turn from there back to u. */
static bool solve_equation(expoly *u, const rate *rates, slong order, const pade_entry *e,
                           expoly_ctx *ctx)
{
    expoly *values = NEW(expoly, order + 2);
    expoly *factor = values + order;
    expoly *product = factor + 1;
    set_derivatives(values, order, e, ctx);
    bool ok = true;
    for (slong k = 0; k < order; k++) {
        expoly_set_rate(factor, rates + k, ctx);
        for (slong i = order - 1; ok && i > k; i--)
            ok = expoly_mul(product, factor, values + i - 1, ctx) &&
                 expoly_sub(values + i, values + i, product, ctx);
    }
    rate decay = {0};
    for (slong k = order - 1; ok && k >= 0; k--) {
        rate_neg(&decay, rates + k);
        ok = expoly_solve(u, &decay, u, values + k, ctx);
    }
    rate_clear(&decay);
    for (slong k = 0; k < order + 2; k++)
        expoly_clear(values + k, ctx);
    flint_free(values);
    return ok;
}

static bool solve_equations(closed_form *form, const pade_table *table, const spectrum *spectra)
{
    slong generators = 0;
    bool ok = true;
    for (slong i = 0; ok && i < form->count; i++) {
        if (table->problem->model->variables[i].derivative > 0) {
            ok = expoly_derivative(form->states + i, form->states + i - 1, &form->ctx);
            continue;
        }
        const pade_entry *e = table->entries + i;
        const slong order = FLINT_MAX(e->p->length, e->q->length - 1);
        rate *rates = NEW(rate, order);
        list_rates(rates, spectra + i, &generators, &form->ctx);
        ok = solve_equation(form->states + i, rates, order, e, &form->ctx);
        for (slong k = 0; k < order; k++)
            rate_clear(rates + k);
        flint_free(rates);
    }
    if (ok)
        expoly_make_real(form->states, form->count, &form->ctx);
    return ok;
}

static form_outcome make_states(closed_form *form, pade_table *table, const coefficient_ring *ring)
{
    const problem *s = table->problem;
    const ode_system *system = &s->model->system;
    zero_tests *z = &table->tests;
    for (slong i = 0; ring->exact && i < s->states; i += system_order(system, i))
        if (!has_gaussian_roots(table->entries[i].exact_q)) {
            job_record(s->job, VARIT_BAD_INPUT,
                       "a rate or a frequency of %s is irrational, so its coefficients are no "
                       "fractions; drop `exact`",
                       s->model->variables[i].name);
            return FORM_NONE;
        }
    spectrum *spectra = NEW(spectrum, s->states);
    bool ok = true;
    for (slong i = 0; ok && i < s->states && zero_tests_hold(z); i += system_order(system, i))
        ok = spectrum_init(spectra + i, table->entries + i, ring->exact, z, s->job);
    if (ok && zero_tests_hold(z)) {
        start_context(&form->ctx, spectra, table, ring);
        ok = solve_equations(form, table, spectra);
    }
    for (slong i = 0; i < s->states; i++)
        spectrum_clear(spectra + i);
    flint_free(spectra);
    return ok ? FORM_MADE : FORM_FAILED;
}

static pade_degrees degrees(const problem *s, slong n)
{
    (void)s;
    return (pade_degrees){n - 1, n};
}

const resummation BY_LAPLACE_TRANSFORM = {true, degrees, make_states, sum_residues};
