#include "methods/families/pade/defects.h"

#include "methods/families/pade/roots.h"
#include "support/decimal.h"
#include "support/rational.h"

enum {
    PLACE_DIGITS = 12, /* as eval prints its values */
    POLE_BITS = 128,   /* for those digits of a place whose distance from t0 cancels much of t0 */
};

static void note_degeneracy(const course *c)
{
    const problem *s = c->recipe.problem;
    const pade_table *table = &c->table;
    const bool is_quotient = course_has_quotients(c);
    for (slong i = 0; i < s->states; i += system_order(&s->model->system, i)) {
        const pade_entry *e = table->entries + i;
        if (s->stationary[i] || !pade_is_degenerate(e, table->degrees))
            continue;
        text line = {0};
        text_add_approximant_of(&line, s, c->approximant);
        text_format(&line, " of %s is degenerate%s", s->model->variables[i].name,
                    c->stages != NULL ? " in the first stage" : "");
        if (table->tests.assumed && e->exact_q->length == 0)
            text_format(&line, ", as far as %ld bits tell", table->tests.sure_bits);
        if (e->p->length == 0)
            text_add(&line, ": it is 0");
        else
            text_format(&line, ": in lowest terms it is [%ld/%ld]%s",
                        arb_poly_degree(e->p) + !is_quotient, arb_poly_degree(e->q),
                        is_quotient ? "" : " in 1/s");
        job_note(s->job, "%s, and matches the series through degree %ld", text_string(&line),
                 e->matched);
        text_clear(&line);
    }
}

static bool may_vanish(const arb_poly_t q, const arb_t reach, slong prec)
{
    arb_t value;
    arb_init(value);
    arb_poly_evaluate(value, q, reach, prec);
    const bool may = arb_contains_zero(value);
    arb_clear(value);
    return may;
}

/* Adds the real roots of a denominator of the stage in hand that lie in `reach`. */
static bool add_poles(pole_list *poles, course *c, slong state, const arb_t reach, const fmpq *ends)
{
    const problem *s = c->recipe.problem;
    const arb_poly_struct *q = c->table.entries[state].q;
    arb_t time;
    arb_t end;
    arb_init(time);
    arb_init(end);
    bool ok = true;
    if (may_vanish(q, reach, c->prec)) {
        root_list roots;
        zero_tests *z = &c->table.tests;
        ok = root_list_init(&roots, q, z, s->job);
        z->failed = z->failed || z->accuracy < POLE_BITS;
        for (slong r = 0; r < roots.count && zero_tests_hold(z); r++) {
            arb_set_fmpq(time, c->start, c->prec);
            arb_add(time, time, acb_realref(roots.values + r), c->prec);
            bool inside = acb_is_real(roots.values + r);
            for (int k = 0; k < 2; k++) {
                arb_set_fmpq(end, ends + k, c->prec);
                inside = inside && !(k == 0 ? arb_lt : arb_gt)(time, end);
            }
            if (inside && seems_zero(z, time))
                arb_zero(time);
            if (inside)
                pole_list_add(poles, state, time);
        }
        root_list_clear(&roots);
    }
    arb_clear(end);
    arb_clear(time);
    return ok;
}

/* From the start of the stage in hand to `far`. */
static bool search_stage(pole_list *poles, course *c, const fmpq_t far)
{
    const problem *s = c->recipe.problem;
    const bool is_forward = fmpq_cmp(far, c->start) > 0;
    fmpq *ends = rationals_new(3);
    fmpq_set(ends + !is_forward, c->start);
    fmpq_set(ends + is_forward, far);
    fmpq_sub(ends + 2, far, c->start);
    arb_ptr reach = balls_new(2);
    arb_set_fmpq(reach, ends + 2, c->prec);
    arb_union(reach, reach, reach + 1, c->prec);
    bool ok = true;
    for (slong i = 0; ok && i < s->states; i += system_order(&s->model->system, i))
        ok = add_poles(poles, c, i, reach, ends);
    balls_free(reach, 2);
    rationals_free(ends, 3);
    return ok;
}

/* From t0 to `far`. A stage that cannot be made ends it, since its values will say why. */
static bool search_side(pole_list *poles, course *c, const fmpq_t far)
{
    int direction = 0;
    const slong last = course_stage_at(&direction, c, far);
    fmpq_t end;
    fmpq_init(end);
    bool ok = true;
    for (slong stage = 0; ok && stage <= last;) {
        if (!course_reach(c, direction, stage)) {
            ok = c->recipe.problem->job->status == VARIT_CANNOT_COMPUTE &&
                 job_recover(c->recipe.problem->job);
            break;
        }
        fmpq_set(end, far);
        if (stage < last)
            course_stage_start(end, c, direction, stage + 1);
        const slong before = poles->count;
        ok = search_stage(poles, c, end);
        if (zero_tests_hold(&c->table.tests)) {
            stage++;
            continue;
        }
        pole_list_truncate(poles, before);
        ok = ok && course_sharpen(c);
    }
    fmpq_clear(end);
    return ok;
}

static int compare_poles(const void *left, const void *right)
{
    return arf_cmp(arb_midref(&((const pole *)left)->time),
                   arb_midref(&((const pole *)right)->time));
}

static void note_poles(const course *c, pole *poles, slong count)
{
    enum { MOST_LISTED = 8 }; /* stages can have thousands */
    const problem *s = c->recipe.problem;
    qsort(poles, (size_t)count, sizeof *poles, compare_poles);
    for (slong i = 0; i < s->states; i++) {
        text places = {0};
        slong found = 0;
        for (const pole *p = poles; p < poles + count; p++)
            if (p->state == i && found++ < MOST_LISTED) {
                text_add(&places, found > 1 ? ", " : "");
                text_add_ball(&places, &p->time, PLACE_DIGITS, NOTATION_GENERAL);
            }
        if (found > MOST_LISTED)
            text_format(&places, " and %ld more", found - MOST_LISTED);
        text name = {0};
        text_add_approximant_of(&name, s, c->approximant);
        if (found > 0)
            job_note(s->job, "warning: %s of %s has %s at %s = %s, where its error has no bound",
                     text_string(&name), s->model->variables[i].name,
                     found > 1 ? "poles" : "a pole", s->model->time_name, text_string(&places));
        text_clear(&name);
        text_clear(&places);
    }
}

/* A table of low degree shows which entries have a full denominator, and which of those need their
 * roots. Work is counted a table and a search at a time, which would refuse too late. */
static bool foresee_work(const course *c, const fmpq_t low, const fmpq_t high)
{
    /* For each pair of coefficients, over all precisions. Fitted to the bundled models, and low. */
    enum { TABLE_PRODUCTS = 20, ROOT_PRODUCTS = 100 };
    enum { LEAST_SAMPLE = 24, SAMPLE_SHARE = 4 }; /* a larger share would be no quick look */
    problem s = *c->recipe.problem;
    const slong degree =
        c->approximant.method->resummation->degrees(&s, c->approximant.n).denominator;
    /* A linear system has no more rates than states. */
    const slong n = FLINT_MAX(LEAST_SAMPLE, s.states + 2);
    if (c->stages != NULL || degree < SAMPLE_SHARE * n)
        return true;
    s.degrees = NULL;
    course sample;
    course_init(&sample, &s, (approximant){c->approximant.method, n}, NULL);
    const bool made = course_reach(&sample, 1, 0);
    arb_ptr reach = balls_new(2);
    fmpq_t offset;
    fmpq_init(offset);
    for (int k = 0; k < 2; k++) {
        fmpq_sub(offset, k == 0 ? low : high, s.t0);
        arb_set_fmpq(reach + 1, offset, sample.prec);
        arb_union(reach, reach, reach + 1, sample.prec);
    }
    double products = 0;
    for (slong i = 0; made && i < s.states; i += system_order(&s.model->system, i)) {
        const arb_poly_struct *q = sample.table.entries[i].q;
        if (q->length >= n)
            products +=
                TABLE_PRODUCTS +
                (!course_has_quotients(c) || may_vanish(q, reach, sample.prec) ? ROOT_PRODUCTS : 0);
    }
    fmpq_clear(offset);
    balls_free(reach, 2);
    course_clear(&sample);
    return (made || job_recover(s.job)) &&
           job_allow_work(s.job, ball_work(products * (double)(degree * degree), c->prec),
                          "the Padé table with its poles");
}

bool course_report_defects(pole_list *poles, course *c, const fmpq_t low, const fmpq_t high)
{
    const problem *s = c->recipe.problem;
    if (!foresee_work(c, low, high))
        return false;
    if (!course_reach(c, fmpq_cmp(high, s->t0) > 0 ? 1 : -1, 0))
        return job_recover(s->job);
    note_degeneracy(c);
    if (!course_has_quotients(c))
        return true;
    const slong before = poles->count;
    const bool ok = (fmpq_cmp(low, s->t0) >= 0 || search_side(poles, c, low)) &&
                    (fmpq_cmp(high, s->t0) <= 0 || search_side(poles, c, high));
    if (poles->count > before)
        note_poles(c, poles->poles + before, poles->count - before);
    return ok;
}
