#include "methods/families/taylor.h"

#include "methods/symbolic/symbol_series.h"
#include "methods/values/two_routes.h"
#include "numeric/tape/taylor_polynomial.h"

/* As a first-order system, so that g is the whole right-hand side of every state, but for what
 * OPERATOR_SERIES takes at a singular start. */
static void prepare_system(split_system *split, const problem *s, operator_kind kind)
{
    ode_system first_order = s->model->system;
    first_order.orders = NULL;
    split_init(split, &first_order, kind, NULL);
    system_remove_singularities(&split->system);
}

/* NULL unless the start is singular. */
static split_system *singular_start_new(const problem *s)
{
    split_system *start = NEW(split_system, 1);
    prepare_system(start, s, OPERATOR_SERIES);
    if (operator_is_singular(&start->linear))
        return start;
    split_clear(start);
    flint_free(start);
    return NULL;
}

static evaluator *integrate(const problem *s, approximant a, stage_plan *stages, slong order)
{
    slong *outputs = NEW(slong, s->states);
    for (slong i = 0; i < s->states; i++)
        outputs[i] = i;
    split_system split;
    prepare_system(&split, s, OPERATOR_DERIVATIVE);
    trajectory_setup setup = trajectory_setup_of(s, &split.system, outputs, 1, stages);
    setup.fixed_order = order;
    setup.singular_start = order != ADAPTIVE_ORDER ? singular_start_new(s) : NULL;
    trajectory *made = trajectory_new(&setup);
    split_clear(&split);
    flint_free(outputs);
    return integrated_evaluator_new(s, a, made, stages);
}

static evaluator *open_reference(const problem *s, const approximant *approximants, slong count,
                                 stage_plan *stages)
{
    (void)count;
    return integrate(s, *approximants, stages, ADAPTIVE_ORDER);
}

static evaluator *open_polynomials(const problem *s, const approximant *approximants, slong count,
                                   stage_plan *stages)
{
    if (stages == NULL)
        return two_routes_new(s, approximants, count, NULL);
    if (s->order == 1 || approximants->n >= s->order)
        return integrate(s, *approximants, stages, approximants->n);
    job_record(s->job, VARIT_BAD_INPUT,
               "a Taylor polynomial of degree %ld knows nothing of an equation of order %ld, so "
               "stages cannot help it; give `n` %ld or more",
               approximants->n, s->order, s->order);
    return integrated_evaluator_new(s, *approximants, NULL, stages);
}

static void find_exact(slong *first_exact, const problem *s, approximant a)
{
    for (slong i = 0; i < s->states; i++)
        first_exact[i] = a.method->family->is_solution ? 0
                         : s->stationary[i]            ? s->model->variables[i].derivative
                                                       : WORD_MAX;
}

static bool misses_start(const problem *s, approximant a)
{
    return a.n < s->order - 1;
}

static bool solves_at_start(const problem *s, approximant a, int order)
{
    (void)s;
    return a.n >= order;
}

/* If there is no series at all, that says more than that it is not rational. */
static form_outcome refuse_exact(const tape *t, const fmpq_t start, job *j)
{
    enum { PRECISION = 160 }; /* ample, as the terms need only prove finite */
    arb_ptr first_terms = taylor_polynomial_balls(t, start, NULL, 1, PRECISION, j);
    if (first_terms == NULL)
        return FORM_FAILED;
    balls_free(first_terms, 2 * t->state_count);
    job_record(j, VARIT_BAD_INPUT,
               "the Taylor coefficients are not rational numbers of a size that can be written; "
               "drop `exact`");
    return FORM_NONE;
}

/* The polynomial of u' is the derivative of that of u, and so has one term less. */
static slong length_of(const problem *s, slong state, slong n)
{
    return FLINT_MAX(n + 1 - s->model->variables[state].derivative, 0);
}

static form_outcome expand(closed_form *form, const problem *s, const tape *t,
                           const branch_point *at, slong n)
{
    job *j = s->job;
    const bool exact = at->prec == 0;
    bool rational = true;
    fmpq *rationals = exact ? taylor_polynomial_exact(&rational, t, at->time, n, j) : NULL;
    arb_ptr balls = exact ? NULL : taylor_polynomial_balls(t, at->time, at->states, n, at->prec, j);
    for (slong i = 0; i < form->count && rationals != NULL; i++)
        expoly_set_rationals(form->states + i, rationals + i * (n + 1), length_of(s, i, n),
                             &form->ctx);
    for (slong i = 0; i < form->count && balls != NULL; i++)
        expoly_set_balls(form->states + i, balls + i * (n + 1), length_of(s, i, n), &form->ctx);
    const bool ok = rationals != NULL || balls != NULL;
    rationals_free(rationals, form->count * (n + 1));
    balls_free(balls, form->count * (n + 1));
    return ok ? FORM_MADE : rational ? FORM_FAILED : refuse_exact(t, at->time, j);
}

static form_outcome expand_in_symbols(closed_form *form, const problem *s, const tape *t,
                                      const form_request *asked)
{
    const slong terms = asked->n + 1;
    fraction *series = symbolic_series(asked->symbols, s->model, t, asked->n, s->job);
    if (series == NULL)
        return FORM_FAILED;
    symbol_space_serve(&form->ctx, asked->symbols);
    for (slong i = 0; i < form->count; i++)
        expoly_set_fractions(form->states + i, series + i * terms, length_of(s, i, asked->n),
                             &form->ctx);
    fractions_free(series, form->count * terms, form->ctx.symbols);
    return FORM_MADE;
}

static form_outcome make_form(closed_form *form, recipe *r, const form_request *asked)
{
    const problem *s = r->problem;
    const bool is_first = asked->start == NULL || fmpq_equal(asked->start, s->t0);
    const operator_kind kind = is_first ? OPERATOR_SERIES : OPERATOR_DERIVATIVE;
    if (r->has_split && r->split_kind != kind)
        split_clear(&r->split);
    if (!r->has_split || r->split_kind != kind)
        prepare_system(&r->split, s, kind);
    r->has_split = true;
    r->split_kind = kind;
    expoly_ctx_init(&form->ctx, asked->ring, asked->prec, (fmpz_t){1}, s->job);
    form->has_symbols = asked->prec > 0;
    const branch_point at = {asked->start != NULL ? asked->start : s->t0,
                             asked->is_backward ? -1 : 1, asked->start_values, asked->prec};
    tape t;
    if (!taylor_polynomial_tape(&t, &r->split, s->stationary, &at, asked->n, s->job))
        return FORM_FAILED;
    const form_outcome outcome = asked->symbols != NULL ? expand_in_symbols(form, s, &t, asked)
                                                        : expand(form, s, &t, &at, asked->n);
    tape_clear(&t);
    return outcome;
}

const method_family TAYLOR_POLYNOMIALS = {.takes_n = true,
                                          .has_stages = true,
                                          .has_formulas = true,
                                          .has_cheap_exact_forms = true,
                                          .noun = " polynomial of degree",
                                          .preposition = "for",
                                          .open = open_polynomials,
                                          .find_exact = find_exact,
                                          .misses_start = misses_start,
                                          .solves_at_start = solves_at_start,
                                          .make_form = make_form};

const method_family TAYLOR_REFERENCE = {.is_solution = true,
                                        .noun = " solution",
                                        .preposition = "of",
                                        .open = open_reference,
                                        .find_exact = find_exact};
