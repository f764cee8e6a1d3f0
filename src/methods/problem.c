#include "methods/problem.h"

#include "support/decimal.h"

enum { USUAL_ITERATE = 3 };

static void list_approximants(problem *s, approximant_number number)
{
    static const method *const usual[] = {METHODS + RVIM, METHODS + IRVIM};
    const request *r = s->request;
    const slong usual_count = number == ONE_APPROXIMANT ? 1 : 2;
    const method *const *methods = r->method_count > 0 ? r->methods : usual + 2 - usual_count;
    const slong method_count = r->method_count > 0 ? r->method_count : usual_count;
    const slong iterates = FLINT_MAX(r->iterate_count, 1);
    s->approximants = NEW(approximant, method_count * iterates);
    for (slong m = 0; m < method_count; m++)
        for (slong k = 0; k < (method_has_n(methods[m]) ? iterates : 1); k++)
            s->approximants[s->approximant_count++] =
                (approximant){methods[m], r->iterate_count > 0 ? r->iterates[k] : USUAL_ITERATE};
}

static bool check_methods(const problem *s, approximant_number number)
{
    const request *r = s->request;
    if (number == ONE_APPROXIMANT && (r->method_count > 1 || r->iterate_count > 1))
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "give one method and one n here; compare, horizon and plot take lists");
    bool has_n = false;
    bool has_rates = false;
    for (slong i = 0; i < s->approximant_count; i++) {
        const method *m = s->approximants[i].method;
        has_n = has_n || method_has_n(m);
        has_rates = has_rates || m->finds_rates;
    }
    if (request_has_stages(r) && !has_n)
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "`stage` is for sam, rvim, irvim and taylor; a fixed-step method takes "
                        "`step`");
    if (r->auto_stage && fmpq_is_zero(&r->tolerance))
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "`stage` auto needs the error to stay under: add `tol` 1e-8, say");
    if (r->rates.count > 0 && !has_rates)
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "`rate` is for irvim; add `method` irvim, or drop it");
    return true;
}

static double initial_scale(const ode_system *system)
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
                   .scale = initial_scale(&model->system)};
    ode_system regular; /* in which x * (1/sin(x)) does not vanish with x */
    system_copy(&regular, &model->system);
    system_remove_singularities(&regular);
    system_find_stationary(s->stationary, &regular);
    system_clear(&regular);
    list_approximants(s, number);
    for (slong i = 0; i < r->rates.count; i++) {
        slong state = 0;
        if (!model_find_state(&state, model, r->rates.entries[i].name, "`rate`", j))
            return false;
        s->rates[state] = &r->rates.entries[i].value;
    }
    return check_methods(s, number);
}

void problem_clear(problem *s)
{
    flint_free(s->rates);
    flint_free(s->stationary);
    flint_free(s->approximants);
}

void problem_split(split_system *split, const problem *s, const method *m)
{
    split_init(split, &s->model->system, m->finds_rates, m->finds_rates ? s->rates : NULL);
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
