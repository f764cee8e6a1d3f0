#include "analysis/traces/traces.h"

#include "analysis/best/choice.h"
#include "analysis/traces/against_hbar.h"
#include "analysis/traces/against_n.h"
#include "analysis/traces/against_time.h"
#include "analysis/traces/sampler.h"
#include "model/load.h"
#include "support/rational.h"

static bool check_combination(const request *r, job *j)
{
    /* What a picture has only one of. */
    enum { QUANTITY = 1, ACROSS = 2, PANELS = 4, STAGES = 8 };
    const struct {
        const char *name;
        bool is_given;
        unsigned settles;
    } options[] = {
        {"`phase`", r->phase[0] != NULL, QUANTITY | ACROSS | PANELS},
        {"`overlay`", r->overlay, PANELS},
        {"`error`", r->error && !r->convergence, QUANTITY},
        {"`residual`", r->residual, QUANTITY},
        {"`convergence`", r->convergence, QUANTITY | ACROSS},
        {"a range for `hbar`", r->hbar_range.count > 0, ACROSS | STAGES},
        {"`stage` auto", r->auto_stage, STAGES},
    };
    for (slong a = 0; a < COUNT_OF(options); a++)
        for (slong b = a + 1; b < COUNT_OF(options); b++)
            if (options[a].is_given && options[b].is_given &&
                (options[a].settles & options[b].settles) != 0)
                return job_fail(j, VARIT_BAD_INPUT, "%s does not go with %s; drop one of them",
                                options[a].name, options[b].name);
    return true;
}

static bool find_phase(trace_set *set, job *j)
{
    char *const *names = set->request->phase;
    return names[0] == NULL ||
           (model_find_state(set->phase, set->model, names[0], "`phase`", j) &&
            model_find_state(set->phase + 1, set->model, names[1], "`phase`", j));
}

static const char *quantity_noun(const trace_set *set)
{
    return set->quantity == TRACE_ERRORS ? "error" : "residual";
}

/* Before any work is done on them. */
static bool check_curves(const trace_set *set, const problem *s, slong variants)
{
    slong curves = 0;
    for (const approximant *a = s->approximants; a < s->approximants + s->approximant_count; a++) {
        if (set->quantity == TRACE_RESIDUALS && !method_has_residual(a->method))
            return job_fail(s->job, VARIT_BAD_INPUT,
                            "`residual` needs a derivative, and %s has values at its steps alone; "
                            "drop it from `method`, or use `error`",
                            a->method->name);
        curves += !a->method->family->is_solution;
    }
    if (set->axis == AGAINST_N)
        return true;
    if (curves == 0 && set->quantity != TRACE_VALUES)
        return job_fail(s->job, VARIT_BAD_INPUT, "the reference has no %s to draw; name a method",
                        quantity_noun(set));
    return curves * variants <= MOST_TRACES ||
           job_fail(s->job, VARIT_BAD_INPUT, "that is over the limit of %d curves; name fewer%s",
                    MOST_TRACES, variants > 1 ? ", or shorten `sweep`" : ", or use `convergence`");
}

/* A curve that is in the key and nowhere else needs a word. */
static void note_empty_curves(const trace_set *set, slong first, const problem *s)
{
    for (const trace *t = set->traces + first; t < set->traces + set->count; t++) {
        bool is_empty = set->quantity != TRACE_VALUES && set->axis != AGAINST_N && !t->stops_early;
        for (slong i = 0; is_empty && i < t->count * s->states; i++)
            is_empty = !(t->values[i] > 0);
        if (!is_empty)
            continue;
        text name = {0};
        text_add_approximant_of(&name, s, t->approximant);
        job_note(s->job, "%s has no curve, as its %s is zero or too small to find",
                 text_string(&name), quantity_noun(set));
        text_clear(&name);
    }
}

static bool trace_variant(trace_set *set, const varit_model *model, const request *asked,
                          slong variants, job *j)
{
    problem s;
    const slong first = set->count;
    set->variant_count++;
    const bool ok = problem_choose(&s, model, asked, MANY_APPROXIMANTS, j) &&
                    check_curves(set, &s, variants) &&
                    (set->axis == AGAINST_HBAR ? trace_against_hbar(set, &s)
                     : set->axis == AGAINST_N  ? trace_against_n(set, &s)
                                               : trace_against_time(set, &s));
    if (ok)
        note_empty_curves(set, first, &s);
    set->log2_size = fmax(set->log2_size, s.log2_size);
    problem_clear(&s);
    return ok;
}

static bool sweeps_span_option(const trace_set *set, int option)
{
    const char *name = set->request->swept;
    return syntax_lookup(&set->model->tree, name) == UNKNOWN_NAME &&
           strcmp(name, SPAN_OPTION_NAMES[option]) == 0;
}

static bool check_sweep(const trace_set *set, const grid *values, job *j)
{
    const request *r = set->request;
    const slong most = r->overlay ? MOST_DASHED : MOST_COLOURED;
    for (slong i = 0; i < r->overrides.count; i++)
        if (strcmp(r->overrides.entries[i].name, r->swept) == 0)
            return job_fail(j, VARIT_BAD_INPUT, "`set` and `sweep` both give %.100s; drop one",
                            r->swept);
    if (sweeps_span_option(set, OPTION_DT) && !fmpq_is_zero(&r->step))
        return job_fail(j, VARIT_BAD_INPUT, "`step` and `sweep` both give the step; drop one");
    if (sweeps_span_option(set, OPTION_T0) || sweeps_span_option(set, OPTION_TOTAL))
        return job_fail(j, VARIT_BAD_INPUT,
                        "`sweep`: the curves share their span, so %s cannot vary; name a "
                        "parameter or a state",
                        r->swept);
    return values->count <= most ||
           job_fail(j, VARIT_BAD_INPUT,
                    "`sweep`: %ld values are over the limit of %ld%s; name fewer", values->count,
                    most, r->overlay ? " with `overlay`" : "");
}

/* A sweep is about the model, so it draws the solution alone unless something asks for a method.
 * Then that is one method, to keep the curves few. */
static const method *usual_in_sweep(const trace_set *set)
{
    const request *r = set->request;
    const bool wants_method = set->quantity != TRACE_VALUES || r->iterate_count > 0 ||
                              request_has_stages(r) || r->rates.count > 0 || r->guess.is_linear ||
                              r->guess.count > 0;
    return wants_method ? usual_method(USUAL_METHOD_COUNT - 1) : reference_method();
}

typedef struct {
    job outer; /* for its callback */
    text value;
} note_relay;

static void relay_note(const char *note, void *data)
{
    const note_relay *relay = data;
    job_note(&relay->outer, "%s%s", note, text_string(&relay->value));
}

/* A note or a failure tells which value it is for, unless the call itself is wrong. */
static bool trace_value(trace_set *set, const request *asked, slong count, job *j)
{
    assignment change = {asked->swept, set->swept[set->variant_count]};
    note_relay relay = {.outer = {.on_note = j->on_note, .note_data = j->note_data}};
    text_format(&relay.value, " (for %.100s = ", change.name);
    text_add_rational(&relay.value, &change.value);
    text_add(&relay.value, ")");
    j->on_note = relay_note;
    j->note_data = &relay;
    varit_model *model =
        model_change(set->model, &(assignment_list){&change, 1, 1}, &(kept_names){0}, "`sweep`", j);
    const bool ok = model != NULL && trace_variant(set, model, asked, count, j);
    j->on_note = relay.outer.on_note;
    j->note_data = relay.outer.note_data;
    if (!ok && j->status != VARIT_BAD_INPUT && j->status != VARIT_CANCELLED)
        text_add(&j->message, text_string(&relay.value));
    text_clear(&relay.value);
    varit_model_free(model);
    return ok;
}

static bool trace_sweep(trace_set *set, request *asked, job *j)
{
    if (asked->method_count == 0)
        asked->methods[asked->method_count++] = usual_in_sweep(set);
    grid values;
    bool ok = grid_init(&values, &asked->sweep, (fmpq_t){{1, 1}}, "`sweep`", j) &&
              check_sweep(set, &values, j);
    for (slong k = 0; ok && k < values.count; k++) {
        grid_time(set->swept + k, &values, k);
        ok = trace_value(set, asked, values.count, j);
    }
    grid_clear(&values);
    return ok;
}

static void measure_positions(trace_set *set)
{
    for (const trace *t = set->traces; t < set->traces + set->count; t++)
        for (slong k = 0; k < t->count; k++) {
            set->low = fmin(set->low, t->positions[k]);
            set->high = fmax(set->high, t->positions[k]);
        }
}

bool traces_make(trace_set *set, const varit_model *model, const request *r, job *j)
{
    *set = (trace_set){.model = model,
                       .request = r,
                       .quantity = r->error || r->convergence ? TRACE_ERRORS
                                   : r->residual              ? TRACE_RESIDUALS
                                                              : TRACE_VALUES,
                       .axis = r->convergence            ? AGAINST_N
                               : r->hbar_range.count > 0 ? AGAINST_HBAR
                                                         : AGAINST_TIME,
                       .low = INFINITY,
                       .high = -INFINITY,
                       .log2_size = -INFINITY};
    fmpq_init(set->time);
    for (slong k = 0; k < MOST_COLOURED; k++)
        fmpq_init(set->swept + k);
    request asked = *r;
    if (set->axis == AGAINST_HBAR) { /* a problem has one ħ, which the curve then varies */
        asked.hbar_range = (grid_spec){0};
        asked.hbar = (fmpq){-1, 1};
    }
    const bool ok =
        check_combination(r, j) && find_phase(set, j) &&
        (r->swept != NULL ? trace_sweep(set, &asked, j) : trace_variant(set, model, &asked, 1, j));
    measure_positions(set);
    return ok;
}
