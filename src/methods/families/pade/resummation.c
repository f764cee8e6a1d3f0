#include "methods/families/pade/resummation.h"

#include "methods/algebra/reals.h"
#include "methods/families/taylor.h"
#include "support/budget.h"

slong resummation_sure_bits(const problem *s)
{
    enum { SPARE_BITS = 1000 }; /* past what a product of two of the model's numbers can hide */
    return SPARE_BITS + 2 * longest_rational_bits(&s->model->system.graph);
}

bool resummation_raise(slong *prec, job *j)
{
    enum { HIGHEST_PRECISION = 1 << 21 }; /* caps the loop */
    *prec *= 2;
    return *prec <= HIGHEST_PRECISION ||
           job_fail(j, VARIT_OVER_LIMIT,
                    "the Padé table is not sure even at the limit of %d bits; lower `n`",
                    HIGHEST_PRECISION);
}

void pade_table_clear(pade_table *table)
{
    for (slong i = 0; table->entries != NULL && i < table->problem->states; i++)
        pade_entry_clear(table->entries + i);
    flint_free(table->entries);
    *table = (pade_table){0};
}

static void read_rationals(pade_entry *e, expoly *series, bool of_derivatives,
                           const expoly_ctx *ctx)
{
    fmpq_poly_zero(e->exact_series);
    if (series->count > 0)
        expoly_take_rationals(e->exact_series, series, 0, ctx);
    fmpz_t factorial;
    fmpz_init_set_ui(factorial, 1);
    for (slong k = 1; of_derivatives && k < e->exact_series->length; k++) {
        fmpz_mul_si(factorial, factorial, k);
        fmpz_mul(e->exact_series->coeffs + k, e->exact_series->coeffs + k, factorial);
    }
    fmpq_poly_canonicalise(e->exact_series);
    fmpz_clear(factorial);
}

static void read_balls(pade_entry *e, const expoly *series, bool of_derivatives,
                       const expoly_ctx *ctx)
{
    arb_t room;
    arb_init(room);
    arb_poly_zero(e->series);
    for (slong k = 0; series->count > 0 && k < expoly_group_length(series, 0, ctx); k++)
        arb_poly_set_coeff_arb(e->series, k,
                               expoly_coefficient(room, series, 0, k, ctx->prec, ctx));
    if (of_derivatives)
        arb_poly_inv_borel_transform(e->series, e->series, ctx->prec);
    arb_clear(room);
}

/* How many entries are still to be solved, if those of the states that move are alike. */
static slong entries_from(const problem *s, slong state)
{
    slong count = 1;
    for (slong i = state + 1; i < s->states; i++)
        count += s->model->variables[i].derivative == 0 && !s->stationary[i];
    return count;
}

static form_outcome solve(pade_table *table, recipe *r, const form_request *asked,
                          const coefficient_ring *ring)
{
    enum { PRODUCTS_PER_PAIR = 3 };
    const problem *s = r->problem;
    const bool of_derivatives = r->method->resummation->of_derivatives;
    const slong prec = table->tests.prec;
    form_request taylor = *asked;
    taylor.n = FLINT_MAX(table->degrees.numerator + table->degrees.denominator, 0);
    taylor.ring = ring;
    taylor.prec = ring->exact ? 0 : prec;
    const double products =
        (double)(PRODUCTS_PER_PAIR * s->states * taylor.n) * (double)table->degrees.denominator;
    if (!job_allow_work(s->job, ball_work(products, prec), "the Padé table"))
        return FORM_FAILED;
    double work = 0;
    closed_form series = {.states = NEW(expoly, s->states), .count = s->states};
    form_outcome outcome = TAYLOR_POLYNOMIALS.make_form(&series, r, &taylor);
    for (slong i = 0; outcome == FORM_MADE && i < s->states;
         i += system_order(&s->model->system, i)) {
        pade_entry *e = table->entries + i;
        if (ring->exact) {
            read_rationals(e, series.states + i, of_derivatives, &series.ctx);
            outcome = pade_solve_exactly(e, table->degrees, prec, &work, entries_from(s, i), s->job)
                          ? FORM_MADE
                          : FORM_FAILED;
        } else {
            read_balls(e, series.states + i, of_derivatives, &series.ctx);
            pade_solve_in_balls(e, table->degrees, &table->tests);
        }
    }
    closed_form_clear(&series);
    return outcome;
}

/* Balls prove that a table is not degenerate. If one holds zero while bits are plentiful, rationals
 * tell for certain, and serve while they are small. */
static form_outcome solve_as_suits(pade_table *table, recipe *r, const form_request *asked)
{
    job *j = r->problem->job;
    const zero_tests untried = table->tests;
    const form_outcome by_balls = solve(table, r, asked, asked->ring);
    if (asked->ring->exact || asked->start_values != NULL || by_balls != FORM_MADE ||
        !table->tests.assumed || 2 * table->tests.accuracy < untried.prec)
        return by_balls;
    table->tests = untried;
    const job_limits saved = budget_enter(j, BUDGET_SMALL_FORM);
    const form_outcome outcome = solve(table, r, asked, &EXACT_RING);
    budget_leave(j, saved);
    if (outcome == FORM_MADE || (outcome == FORM_FAILED && !job_recover(j)))
        return outcome;
    job_forget_failure(j);
    return solve(table, r, asked, asked->ring);
}

form_outcome pade_table_solve(pade_table *table, recipe *r, const form_request *asked, slong prec)
{
    const problem *s = r->problem;
    pade_table_clear(table);
    table->problem = s;
    table->degrees = r->method->resummation->degrees(s, asked->n);
    table->entries = NEW(pade_entry, s->states);
    table->tests = (zero_tests){prec, resummation_sure_bits(s), .accuracy = prec};
    for (slong i = 0; i < s->states; i++)
        pade_entry_init(table->entries + i);
    return solve_as_suits(table, r, asked);
}

form_outcome resummation_try(closed_form *form, pade_table *table, recipe *r,
                             const form_request *asked, slong prec)
{
    const problem *s = r->problem;
    closed_form_clear(form);
    form->count = s->states;
    form->denominator_count = r->method->family->has_quotients ? s->states : 0;
    form->states = NEW(expoly, form->count + form->denominator_count);
    form->has_symbols = !asked->ring->exact;
    const form_outcome outcome = pade_table_solve(table, r, asked, prec);
    return outcome == FORM_MADE && zero_tests_hold(&table->tests)
               ? r->method->resummation->make_states(form, table, asked->ring)
               : outcome;
}
