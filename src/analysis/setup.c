#include "analysis/setup.h"

#include "methods/values/hbar.h"
#include "model/structure/stationary.h"
#include "support/decimal.h"
#include "support/rational.h"

enum { USUAL_ITERATE = 3 }; /* low, as formulas grow fast with n */

static void list_approximants(problem *s, approximant_number number)
{
    const method *const usual[USUAL_METHOD_COUNT] = {usual_method(0), usual_method(1)};
    const request *r = s->request;
    const slong usual_count = number != MANY_APPROXIMANTS ? 1 : USUAL_METHOD_COUNT;
    const method *const *methods =
        r->method_count > 0 ? r->methods : usual + USUAL_METHOD_COUNT - usual_count;
    const slong method_count = r->method_count > 0 ? r->method_count : usual_count;
    const slong iterates = FLINT_MAX(r->iterate_count, 1);
    s->approximants = NEW(approximant, method_count * iterates);
    for (slong m = 0; m < method_count; m++) {
        if (r->has_degrees && method_takes_degrees(methods[m])) {
            s->degrees = &r->degrees;
            s->approximants[s->approximant_count++] =
                (approximant){methods[m], FLINT_MAX(r->degrees.numerator, r->degrees.denominator)};
            continue;
        }
        for (slong k = 0; k < (methods[m]->family->takes_n ? iterates : 1); k++)
            s->approximants[s->approximant_count++] =
                (approximant){methods[m], r->iterate_count > 0 ? r->iterates[k] : USUAL_ITERATE};
    }
}

bool refuse_with_methods(job *j, const char *before, bool (*wanted)(const method *),
                         const char *last, const char *after)
{
    text names = {0};
    text_add_method_names(&names, wanted, last);
    job_record(j, VARIT_BAD_INPUT, "%s%s%s", before, text_string(&names), after);
    text_clear(&names);
    return false;
}

static bool takes_stages(const method *m)
{
    return m->family->has_stages;
}

static bool check_methods(const problem *s, approximant_number number)
{
    const request *r = s->request;
    if (number == ONE_APPROXIMANT && (r->method_count > 1 || r->iterate_count > 1))
        return job_fail(
            s->job, VARIT_BAD_INPUT,
            "give one method and one n here; table, compare, horizon and plot take lists");
    if (number == WRITTEN_FORMULAS && r->method_count > 1)
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "give one method here; table, compare, horizon and plot take lists");
    bool has_stages = false;
    bool has_rates = false;
    bool has_components = false;
    for (slong i = 0; i < s->approximant_count; i++) {
        const method *m = s->approximants[i].method;
        has_stages = has_stages || takes_stages(m);
        has_components = has_components || method_has_components(m);
        has_rates = has_rates || method_takes_rates(m);
    }
    if (request_has_stages(r) && !has_stages)
        return refuse_with_methods(s->job, "`stage` is for ", takes_stages, " and ",
                                   "; a fixed-step method takes `step`");
    if (r->auto_stage && fmpq_is_zero(&r->tolerance))
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "`stage` auto needs the error to stay under: add `tol` 1e-8, say");
    if (r->components && !has_components)
        return refuse_with_methods(s->job, "`components` is for ", method_has_components, " and ",
                                   "; choose one as `method`, or drop it");
    if (r->has_degrees && s->degrees == NULL)
        return refuse_with_methods(s->job, "`pade` is for the method ", method_takes_degrees,
                                   " and ", "; choose it as `method`, or drop it");
    if (r->has_degrees && r->iterate_count > 0 && r->method_count == 1)
        return job_fail(s->job, VARIT_BAD_INPUT, "`pade` and `n` both give the degrees; drop one");
    if (r->rates.count > 0 && !has_rates)
        return refuse_with_methods(s->job, "`rate` is for ", method_takes_rates, " and ",
                                   "; add `method` irvim, or drop it");
    return true;
}

static bool check_symbols(const problem *s, approximant_number number)
{
    const request *r = s->request;
    const method *m = s->approximants->method;
    if (!model_is_symbolic(s->model))
        return r->symbols.count == 0 ||
               job_fail(s->job, VARIT_BAD_INPUT,
                        "`symbol` applies as a model is read; read it again");
    const char *reason =
        number != WRITTEN_FORMULAS ? "is for the written formula of a named method, since values "
                                     "and errors need numbers; drop it"
        : s->has_stages
            ? "does not go with `stage`, since each stage starts from computed numbers; drop one"
        : r->digits > 0 ? "gives exact coefficients; drop `digits`"
        : r->auto_hbar  ? "does not go with `hbar` auto, which needs numbers; try `symbol` hbar"
        : s->model->hbar != NODE_ZERO && !method_takes_hbar(m) ? "hbar is for `method` ham"
        : s->model->hbar != NODE_ZERO && !fmpq_is_zero(&r->hbar)
            ? "hbar and `hbar` do not go together; drop one"
        : !system_is_smooth(&s->model->system) ? "does not go with switches such as heav, abs or "
                                                 "if; take the model's branches one by one"
                                               : NULL;
    if (reason != NULL)
        return job_fail(s->job, VARIT_BAD_INPUT, "`symbol` %s", reason);
    return method_takes_symbols(m) ||
           refuse_with_methods(s->job,
                               m->family->has_formulas
                                   ? "the rates of this method are roots that are not rational in "
                                     "the symbols; `symbol` is for "
                                   : "`symbol` is for ",
                               method_takes_symbols, " and ", "");
}

static bool check_guess(const problem *s)
{
    bool is_taken = false;
    bool is_asked_for = false;
    for (const approximant *a = s->approximants; a < s->approximants + s->approximant_count; a++) {
        is_taken = is_taken || method_takes_guess(a->method);
        is_asked_for = is_asked_for || (method_takes_guess(a->method) && a->n == 0);
    }
    if (guess_is_given(&s->guess) && !is_taken)
        return refuse_with_methods(s->job, "`guess` is for ", method_takes_guess, " and ",
                                   "; add `method` irvim, or drop it");
    if (s->guess.has_expression != NULL && request_has_stages(s->request))
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "an expression for `guess` does not go with `stage`, since each stage "
                        "starts from new values; use `guess` linear, or drop one of them");
    return !s->guess.may_jump || !is_asked_for ||
           job_fail(s->job, VARIT_BAD_INPUT,
                    "a `guess` with a switch has iterates from `n` 1 on; iterate 0 is the "
                    "expression itself");
}

static bool check_admission(const problem *s)
{
    for (const approximant *a = s->approximants; a < s->approximants + s->approximant_count; a++)
        if (a->method->family->admits != NULL && !a->method->family->admits(s, a->method))
            return false;
    return true;
}

/* One value serves a whole list, and is chosen for its highest n. Stages share the first one's. */
static bool settle_hbar(problem *s)
{
    const request *r = s->request;
    if (r->hbar_range.count > 0)
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "a range for `hbar` is for plot, which draws a curve over it; give one "
                        "number here, or auto");
    const approximant *highest = NULL;
    for (const approximant *a = s->approximants; a < s->approximants + s->approximant_count; a++)
        if (method_takes_hbar(a->method) && (highest == NULL || a->n > highest->n))
            highest = a;
    if (highest == NULL && (r->auto_hbar || !fmpq_is_zero(&r->hbar)))
        return refuse_with_methods(s->job, "`hbar` is for ", method_takes_hbar, " and ",
                                   "; add that `method`, or drop it");
    fmpq_set(s->hbar, fmpq_is_zero(&r->hbar) ? (fmpq_t){{-1, 1}} : &r->hbar);
    if (!r->auto_hbar)
        return true;
    if (r->auto_stage)
        return job_fail(
            s->job, VARIT_BAD_INPUT,
            "`hbar` auto needs a length to choose for; give `stage` a number, or `hbar` one");
    fmpq_t end;
    fmpq_init(end);
    fmpq_add(end, s->t0, &r->stage);
    if (!s->has_stages)
        fmpq_set(end, s->model->end);
    double mean_square = 0;
    const bool ok = hbar_choose(&mean_square, s, *highest, end);
    fmpq_clear(end);
    if (ok)
        job_note(s->job,
                 "`hbar` %s gives the least mean squared residual over the %s, about %s at n = %ld",
                 rounded(rational_to_double(s->hbar), 6).string,
                 s->has_stages ? "first stage" : "span", rounded(mean_square, 2).string,
                 highest->n);
    return ok;
}

static double initial_log2_size(const ode_system *system)
{
    arb_ptr values = balls_new(system->count);
    graph_enclose_constants(values, &system->graph, system->initial, system->count, MAG_BITS);
    double scale = -INFINITY;
    for (slong i = 0; i < system->count; i++)
        if (!arb_contains_zero(values + i))
            scale = fmax(scale, ball_log2(values + i));
    balls_free(values, system->count);
    return isinf(scale) ? 0 : scale;
}

bool problem_init(problem *s, const varit_model *model, const request *r, approximant_number number,
                  job *j)
{
    const slong states = model->system.count;
    *s = (problem){.model = model,
                   .request = r,
                   .job = j,
                   .states = states,
                   .t0 = model->system.t0,
                   .step = fmpq_is_zero(&r->step) ? model->step : &r->step,
                   .rates = NEW(const fmpq *, states),
                   .stationary = NEW(bool, states),
                   .has_stages = request_has_stages(r),
                   .log2_size = initial_log2_size(&model->system)};
    ode_system regular; /* in which x * (1/sin(x)) does not vanish with x */
    system_copy(&regular, &model->system);
    system_remove_singularities(&regular);
    system_find_stationary(s->stationary, &regular);
    system_clear(&regular);
    for (slong i = 0; i < states; i++)
        s->order = FLINT_MAX(s->order, system_order(&model->system, i));
    list_approximants(s, number);
    for (slong i = 0; i < r->rates.count; i++) {
        slong state = 0;
        if (!model_find_state(&state, model, r->rates.entries[i].name, "`rate`", j))
            return false;
        if (system_order(&model->system, state) != 1)
            return job_fail(j, VARIT_BAD_INPUT,
                            "`rate` is for equations of first order, and that of %s is of higher "
                            "order; drop it",
                            model->variables[state - model->variables[state].derivative].name);
        s->rates[state] = &r->rates.entries[i].value;
    }
    return check_methods(s, number) && check_symbols(s, number) &&
           guess_init(&s->guess, &r->guess, model, j) && check_guess(s) && check_admission(s) &&
           settle_hbar(s);
}

void problem_clear(problem *s)
{
    guess_clear(&s->guess);
    fmpq_clear(s->hbar);
    flint_free(s->rates);
    flint_free(s->stationary);
    flint_free(s->approximants);
    flint_free(s->own_request);
}

bool problem_grid(grid *g, const problem *s)
{
    if (s->request->times.count > 0)
        return grid_init(g, &s->request->times, s->step, "`t`", s->job);
    return grid_init_range(g, s->t0, s->step, s->model->end, "the model's span", s->job);
}

void text_add_model_name(text *out, const varit_model *model)
{
    const char *slash = strrchr(model->source.name, '/');
    const char *name = slash != NULL && slash[1] != '\0' ? slash + 1 : model->source.name;
    const slong length = (slong)strlen(name);
    const bool has_extension = length > 4 && strcmp(name + length - 4, ".ode") == 0;
    text_append(out, name, has_extension ? length - 4 : length);
}
