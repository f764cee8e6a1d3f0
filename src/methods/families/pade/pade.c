#include "methods/families/pade/pade.h"

#include "methods/families/pade/defects.h"
#include "methods/families/pade/symbolic.h"

typedef struct {
    evaluator evaluator;
    course *courses;
    slong count;
} resummed;

static void free_courses(evaluator *base)
{
    resummed *r = (resummed *)base;
    for (slong k = 0; k < r->count; k++)
        course_clear(r->courses + k);
    flint_free(r->courses);
}

static bool enclose(evaluator *base, arb_ptr out, const fmpq_t time, int level)
{
    resummed *r = (resummed *)base;
    bool ok = true;
    for (slong k = 0; ok && k < r->count; k++)
        ok = course_enclose(r->courses + k, out + k * base->problem->states, time,
                            level_bits(level));
    return ok;
}

static bool enclose_slopes(evaluator *base, arb_ptr values, arb_ptr slopes, const fmpq_t time,
                           int level)
{
    const resummed *r = (resummed *)base;
    const slong states = base->problem->states;
    if (!enclose(base, values, time, level))
        return false;
    for (slong k = 0; k < r->count; k++)
        course_enclose_slopes(slopes + k * states, r->courses + k, time);
    return true;
}

static bool report_defects(pole_list *poles, evaluator *base, const fmpq_t low, const fmpq_t high)
{
    resummed *r = (resummed *)base;
    bool ok = true;
    for (slong k = 0; ok && k < r->count; k++)
        ok = course_report_defects(poles, r->courses + k, low, high);
    return ok;
}

static evaluator *open_courses(const problem *s, const approximant *approximants, slong count,
                               stage_plan *stages)
{
    static const evaluator_methods methods = {free_courses, enclose, enclose_slopes,
                                              .report_defects = report_defects};
    const pade_degrees degrees = approximants->method->resummation->degrees(s, approximants->n);
    if (stages != NULL && degrees.numerator + degrees.denominator < s->order) {
        job_record(s->job, VARIT_BAD_INPUT,
                   "an approximant of so low a degree knows nothing of an equation of order %ld, "
                   "so stages cannot help it; raise `n`",
                   s->order);
        return integrated_evaluator_new(s, *approximants, NULL, stages);
    }
    resummed *made = NEW(resummed, 1);
    *made = (resummed){{&methods, s, *approximants, count * s->states, .stages = stages},
                       NEW(course, count),
                       count};
    for (slong k = 0; k < count; k++)
        course_init(made->courses + k, s, approximants[k], stages);
    return &made->evaluator;
}

/* Even a degenerate approximant matches the series through the degree asked of its numerator. */
static bool misses_start(const problem *s, approximant a)
{
    return a.method->resummation->degrees(s, a.n).numerator < s->order - 1;
}

static bool solves_at_start(const problem *s, approximant a, int order)
{
    return a.method->resummation->degrees(s, a.n).numerator >= order;
}

static void find_exact(slong *first_exact, const problem *s, approximant a)
{
    for (slong i = 0; i < s->states; i++)
        first_exact[i] = s->stationary[i] && s->model->variables[i].derivative == 0
                             ? a.method->resummation->degrees(s, 0).numerator < 0
                             : WORD_MAX;
}

static form_outcome make_form(closed_form *form, recipe *r, const form_request *asked)
{
    /* The rates keep the bits that they are found with, and may be asked for more digits than the
     * coefficients. */
    enum { SPARE_BITS = 512 };
    if (asked->symbols != NULL)
        return make_symbolic_quotients(form, r, asked);
    const problem *s = r->problem;
    const bool restarts = asked->start_values != NULL;
    arb_ptr values = balls_new(s->states);
    form_request sharper = *asked;
    sharper.start_values = restarts ? values : NULL;
    pade_table table = {0};
    form_outcome outcome = FORM_FAILED;
    for (slong prec = asked->prec + SPARE_BITS;;) {
        outcome = !restarts || evaluator_enclose(asked->stages, values, asked->start,
                                                 level_for_bits(prec))
                      ? resummation_try(form, &table, r, &sharper, prec)
                      : FORM_FAILED;
        if (outcome != FORM_MADE ||
            (zero_tests_hold(&table.tests) && table.tests.accuracy >= asked->prec + SPARE_BITS / 2))
            break;
        if (!resummation_raise(&prec, s->job)) {
            outcome = FORM_FAILED;
            break;
        }
    }
    pade_table_clear(&table);
    balls_free(values, s->states);
    return outcome;
}

#define RESUMMED                                                                                   \
    .takes_n = true, .has_stages = true, .has_formulas = true, .has_cheap_exact_forms = true,      \
    .has_defects = true, .noun = " approximant", .preposition = "for", .open = open_courses,       \
    .find_exact = find_exact, .misses_start = misses_start, .solves_at_start = solves_at_start,    \
    .make_form = make_form

const method_family PADE_QUOTIENTS = {RESUMMED, .has_quotients = true};
const method_family PADE_SUMS = {RESUMMED};
