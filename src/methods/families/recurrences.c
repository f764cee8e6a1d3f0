#include "methods/families/recurrences.h"

#include "methods/algebra/forecast.h"
#include "methods/values/cascade_route.h"
#include "methods/values/two_routes.h"
#include "model/structure/forcing.h"

static evaluator *open_cascade(const problem *s, const approximant *approximants, slong count,
                               stage_plan *stages)
{
    if (stages != NULL)
        return staged_cascade_new(s, *approximants, stages);
    trajectory *cascade = cascade_trajectory(s, approximants, count, NULL);
    return cascade != NULL ? two_routes_new(s, approximants, count, cascade) : NULL;
}

/* Whether all the equations are L U = g(t), in every stage. */
static bool is_solved_by_operator(const split_system *split)
{
    bool solved = split->coupling != NULL;
    for (slong i = 0; solved && i < split->system.count; i++)
        solved = (split->system.graph.nodes[split->system.rhs[i]].traits & HAS_STATE) == 0;
    return solved;
}

/* Whether the equation is L u = 0, and iterate 0 is its solution. */
static bool starts_as_solution(const problem *s, const split_system *split, slong state)
{
    if (split->coupling != NULL) {
        bool is_solution = s->guess.is_linear && s->guess.has_expression == NULL;
        for (slong i = 0; is_solution && i < s->states; i++)
            is_solution = split->system.rhs[i] == NODE_ZERO;
        return is_solution;
    }
    const slong first = state - s->model->variables[state].derivative;
    const slong last = first + system_order(&s->model->system, first) - 1;
    return s->guess.is_linear && !(s->has_stages && operator_is_singular(&split->linear)) &&
           !guess_has_expression(&s->guess, state) && split->system.rhs[last] == NODE_ZERO;
}

static bool misses_start(const problem *s, approximant a)
{
    return (a.n == 0 || method_has_components(a.method)) && method_takes_guess(a.method) &&
           s->guess.has_expression != NULL;
}

/* At t0 its equation reads the initial values, if the approximation before it has them. */
static bool solves_at_start(const problem *s, approximant a, int order)
{
    (void)order;
    return a.n > 0 && !misses_start(s, (approximant){a.method, a.n - 1}) &&
           (!method_takes_hbar(a.method) || fmpq_cmp_si(s->hbar, -1) == 0);
}

/* An unknown is the solution if all that its equations read is. */
static void find_exact(slong *first_exact, const problem *s, approximant a)
{
    enum { DEEPEST_CHAIN = 100 }; /* a longer one is not worth the memory */
    recurrence r;
    recurrence_init(&r, s, a.method, FIRST_STAGE, false);
    r.guess = NULL; /* an equation that reads a guess must not pass for one that reads nothing */
    for (slong i = 0; i < s->states; i++)
        first_exact[i] = state_rests(s, a.method, i) || (method_takes_guess(a.method) &&
                                                         starts_as_solution(s, &r.split, i))
                             ? 0
                             : WORD_MAX;
    const bool is_solved = a.n > 0 && is_solved_by_operator(&r.split);
    for (slong i = 0; is_solved && i < s->states; i++)
        first_exact[i] = FLINT_MIN(first_exact[i], 1);
    bool *exact = NULL;
    slong capacity = 0;
    node_id next = 0;
    /* With ħ, an unknown goes only part of the way to what its equation says. */
    bool found = !method_takes_hbar(a.method) || fmpq_cmp_si(r.hbar, -1) == 0;
    for (slong n = 1; found && n <= FLINT_MIN(a.n, DEEPEST_CHAIN); n++) {
        found = false;
        if (!recurrence_extend(&r, n, s->job) && job_recover(s->job))
            break;
        const graph *g = &r.forcing.graph;
        RESERVE(exact, capacity, g->count);
        for (slong k = r.parts[n - 1].blocks; k < r.parts[n].blocks; k++) {
            const operator_block *b = r.linear.blocks + k;
            bool all = b->singular == NODE_ZERO || !s->has_stages; /* later ones read more */
            for (slong i = b->first; i < b->first + b->size; i++) {
                for (; next <= r.forcing.rhs[i]; next++) {
                    const node *self = g->nodes + next;
                    exact[next] = self->op != OP_STATE ||
                                  first_exact[self->arg[0] % s->states] <= self->arg[0] / s->states;
                    for (int operand = 0; operand < OPERATIONS[self->op].operands; operand++)
                        exact[next] = exact[next] && exact[self->arg[operand]];
                }
                all = all && exact[r.forcing.rhs[i]];
            }
            for (slong i = b->first % s->states; all && i < b->first % s->states + b->size; i++) {
                found = found || first_exact[i] > n;
                first_exact[i] = FLINT_MIN(first_exact[i], n);
            }
        }
    }
    flint_free(exact);
    recurrence_clear(&r);
}

/* What an equation lacks for a closed form shows from its first iterate on. */
static bool extend_recipe(recipe *r, slong n)
{
    recipe_begin_recurrence(r);
    return recurrence_extend(&r->recurrence, FLINT_MAX(n, 1), r->problem->job);
}

/* Past a singular start, k/t is a term of g. */
static bool has_one_operator(const recipe *r, const form_request *asked)
{
    return asked->start == NULL || fmpq_is_zero(asked->start) ||
           !operator_is_singular(&r->recurrence.split.linear) ||
           job_fail(r->problem->job, VARIT_BAD_INPUT,
                    "with a singular start, only the first piece of an iterate has a formula; use "
                    "`method` taylor, or 'varit eval' for the values");
}

/* No budget bounds the search for relations among eigenvalues, so a shortcut must have few. */
static bool has_few_eigenvalues(const split_system *split)
{
    enum { MOST_IRRATIONAL = 5 }; /* they take some hundredths of a second */
    const linear_operator *l = &split->linear;
    slong count = 0;
    for (const operator_block *b = l->blocks; b < l->blocks + l->block_count; b++)
        if (b->size > 1 || graph_value(&split->system.graph, l->entries[b->entries]) == NULL)
            count += b->size;
    return split->coupling == NULL || count <= MOST_IRRATIONAL;
}

static bool has_small_blocks(const recipe *r, const form_request *asked)
{
    if (asked->is_shortcut && !has_few_eigenvalues(&r->recurrence.split))
        return job_fail(r->problem->job, VARIT_BAD_INPUT, "the Jacobian has too many eigenvalues");
    const slong size = r->recurrence.split.large_block;
    return size == 0 ||
           job_fail(
               r->problem->job, VARIT_BAD_INPUT,
               "the Jacobian joins %ld or more neighbouring states, and a formula needs its "
               "eigenvalues: the limit is %d states, or %d if it is inexact or irrational; use "
               "`method` irvim, or 'varit eval' for the values",
               size, LARGEST_BLOCK, LARGEST_IRRATIONAL_BLOCK);
}

/* That a singular start has no closed form shows only on the way. */
static form_outcome judged(form_outcome outcome, const job *j)
{
    return outcome == FORM_FAILED && j->status == VARIT_BAD_INPUT ? FORM_NONE : outcome;
}

/* Gives the form approximation n, or what that adds to the one before. */
static bool advance(closed_form *form, interpreter *it, const recipe *r, slong n)
{
    const bool is_difference = r->wants_last_component && n > 0;
    bool ok = interpreter_advance(it, n - is_difference);
    for (slong i = 0; ok && is_difference && i < form->count; i++)
        expoly_set(form->states + i, it->states + i, it->ctx);
    ok = ok && interpreter_advance(it, n);
    for (slong i = 0; ok && i < form->count; i++) {
        if (is_difference || it->keeps_unknowns) {
            ok = expoly_sub(form->states + i, it->states + i, form->states + i, it->ctx);
        } else {
            form->states[i] = it->states[i];
            it->states[i] = (expoly){0};
        }
    }
    return ok;
}

static form_outcome make_form(closed_form *form, recipe *r, const form_request *asked)
{
    if (!extend_recipe(r, asked->n))
        return FORM_FAILED;
    if (!has_one_operator(r, asked) || !has_small_blocks(r, asked))
        return FORM_NONE;
    interpreter it;
    form_outcome outcome = interpreter_init(&it, &r->recurrence, r->problem->model, asked,
                                            &form->ctx, r->problem->job);
    if (outcome == FORM_MADE && !advance(form, &it, r, asked->n))
        outcome = FORM_FAILED;
    if (outcome == FORM_MADE && asked->keeps_unknowns) {
        form->unknown_count = r->recurrence.parts[asked->n].layers * form->count;
        expoly *all = NEW(expoly, form->count + form->unknown_count);
        memcpy(all, form->states, (size_t)form->count * sizeof(expoly));
        flint_free(form->states);
        form->states = all;
        for (slong i = 0; i < form->unknown_count; i++)
            expoly_set(form->states + form->count + i, it.unknowns + i, &form->ctx);
    }

    form->has_symbols = it.starts != NULL || it.program.has_symbols;
    interpreter_clear(&it);
    expoly_make_real(form->states, form->count + form->unknown_count, &form->ctx);
    return judged(outcome, r->problem->job);
}

static form_outcome forecast(form_forecast *out, recipe *r, const form_request *asked)
{
    if (!extend_recipe(r, asked->n))
        return FORM_FAILED;
    if (!has_one_operator(r, asked) || !has_small_blocks(r, asked))
        return FORM_NONE;
    job *j = r->problem->job;
    return judged(forecast_make(out, &r->recurrence, r->problem->model, asked, j), j);
}

static bool has_expansion(const problem *s, const method *m)
{
    const ode_system *system = &s->model->system;
    const node_id obstacle = system_first_state_switch(system);
    if (obstacle != NO_NODE)
        return source_fail(&s->model->source, system->graph.nodes[obstacle].position, s->job,
                           "this '%s' is a switch in the states, so %s cannot expand it in its "
                           "components; use `method` irvim, or smooth the switch, as with tanh",
                           OPERATIONS[system->graph.nodes[obstacle].op].spelling, m->name);
    return !method_takes_guess(m) || !s->guess.may_jump ||
           job_fail(s->job, VARIT_BAD_INPUT,
                    "%s needs a `guess` with no switch, since it stays in every approximation",
                    m->name);
}

static bool has_operator(const problem *s, const method *m)
{
    if (!method_has_matrix(m))
        return true;
    const ode_system *system = &s->model->system;
    jacobian a;
    jacobian_init(&a, system, NULL);
    const node_id obstacle = jacobian_obstacle(&a, system);
    jacobian_clear(&a);
    return obstacle == NO_NODE ||
           source_fail(&s->model->source, system->graph.nodes[obstacle].position, s->job,
                       "this '%s' has no derivative by the states at the start, so %s has no "
                       "Jacobian there; use `method` irvim, or start elsewhere",
                       OPERATIONS[system->graph.nodes[obstacle].op].spelling, m->name);
}

const method_family COMPONENT_SUMS = {.takes_n = true,
                                      .has_stages = true,
                                      .has_formulas = true,
                                      .noun = " approximation",
                                      .preposition = "of",
                                      .admits = has_expansion,
                                      .open = open_cascade,
                                      .find_exact = find_exact,
                                      .misses_start = misses_start,
                                      .solves_at_start = solves_at_start,
                                      .make_form = make_form,
                                      .forecast = forecast};

const method_family ITERATES = {.takes_n = true,
                                .has_stages = true,
                                .has_formulas = true,
                                .noun = " iterate",
                                .preposition = "of",
                                .admits = has_operator,
                                .open = open_cascade,
                                .find_exact = find_exact,
                                .misses_start = misses_start,
                                .solves_at_start = solves_at_start,
                                .make_form = make_form,
                                .forecast = forecast};
