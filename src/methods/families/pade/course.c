/* Each stage starts from the balls in which the one before it ends. They widen on the way, so the
 * whole course is taken again at twice the precision whenever they have too few bits left. */
#include "methods/families/pade/course.h"

#include "support/decimal.h"
#include "support/rational.h"

/* These serve doubles and their pairs without a second making: the table loses about ten bits with
 * each degree. */
enum { LEAST_PRECISION = 192, BITS_PER_DEGREE = 10 };
/* The ends of stages keep at least the precision over this. */
enum { KEPT_SHARE = 4 };

void course_init(course *c, const problem *s, approximant a, const stage_plan *stages)
{
    *c = (course){.approximant = a,
                  .stages = stages,
                  .prec = LEAST_PRECISION + BITS_PER_DEGREE * a.n,
                  .stage = -1};
    c->sums = NEW(ball_sum, 2 * s->states);
    recipe_init(&c->recipe, s, a.method);
    fmpq_init(c->start);
}

static void forget_stages(course *c)
{
    for (stage_ends *ends = c->ends; ends < c->ends + 2; ends++)
        while (ends->count > 0)
            balls_free(ends->values[--ends->count].states, c->recipe.problem->states);
    c->stage = -1;
}

static void clear_sums(course *c)
{
    for (slong i = 0; i < 2 * c->recipe.problem->states; i++)
        ball_sum_clear(c->sums + i);
}

void course_clear(course *c)
{
    forget_stages(c);
    flint_free(c->ends[0].values);
    flint_free(c->ends[1].values);
    clear_sums(c);
    flint_free(c->sums);
    pade_table_clear(&c->table);
    recipe_clear(&c->recipe);
    fmpq_clear(c->start);
}

bool course_sharpen(course *c)
{
    forget_stages(c);
    return resummation_raise(&c->prec, c->recipe.problem->job);
}

slong course_stage_at(int *direction, const course *c, const fmpq_t time)
{
    static const double MOST_STAGES = 1e15; /* past every limit, and still a whole number */
    fmpq_t distance;
    fmpq_init(distance);
    fmpq_sub(distance, time, c->recipe.problem->t0);
    *direction = fmpq_sgn(distance) < 0 ? -1 : 1;
    fmpq_abs(distance, distance);
    const double count = c->stages == NULL || fmpq_is_zero(distance)
                             ? 1
                             : stages_within(c->stages->sides + side_of(*direction), distance);
    fmpq_clear(distance);
    return (slong)fmin(count, MOST_STAGES) - 1;
}

void course_stage_start(fmpq_t time, const course *c, int direction, slong stage)
{
    stage_start(time, c->stages->sides + side_of(direction), stage);
    time_at_distance(time, c->recipe.problem->t0, direction, time);
}

/* By the stage in hand, with the slopes unless those are NULL. Returns a state whose denominator
 * may be zero there, or -1. */
static slong enclose_states(arb_ptr out, arb_ptr slopes, const course *c, const fmpq_t time,
                            slong prec)
{
    enum { PRODUCTS_PER_TERM = 10 }; /* for an exponential and a wave */
    enum { TIME, DIVISOR, DIVISOR_SLOPE, BALLS };
    const problem *s = c->recipe.problem;
    const slong terms = s->states * (c->table.degrees.denominator + 1);
    s->job->integration_work += ball_work((double)(PRODUCTS_PER_TERM * terms), prec);
    slong pole = -1;
    arb_ptr b = balls_new(BALLS);
    fmpq_t offset;
    fmpq_init(offset);
    fmpq_sub(offset, time, c->start);
    arb_set_fmpq(b + TIME, offset, prec);
    for (slong i = s->states - 1; i >= 0; i--) {
        ball_sum_enclose(out + i, slopes != NULL ? slopes + i : NULL, c->sums + i, b + TIME, prec);
        if (!course_has_quotients(c))
            continue;
        ball_sum_enclose(b + DIVISOR, slopes != NULL ? b + DIVISOR_SLOPE : NULL,
                         c->sums + s->states + i, b + TIME, prec);
        pole = arb_contains_zero(b + DIVISOR) ? i : pole;
        arb_div(out + i, out + i, b + DIVISOR, prec);
        if (slopes != NULL) {
            arb_submul(slopes + i, out + i, b + DIVISOR_SLOPE, prec);
            arb_div(slopes + i, slopes + i, b + DIVISOR, prec);
        }
    }
    balls_free(b, BALLS);
    fmpq_clear(offset);
    return pole;
}

static bool tells_zeros(const course *c)
{
    return c->prec >= KEPT_SHARE * c->table.tests.sure_bits;
}

static bool refuse_pole(const course *c, slong state, const fmpq_t time)
{
    const problem *s = c->recipe.problem;
    return job_fail(s->job, VARIT_CANNOT_COMPUTE,
                    "the Padé approximant of %s has a pole at %s = %s, and so no value there",
                    s->model->variables[state].name, s->model->time_name,
                    rounded(rational_to_double(time), 12).string);
}

/* Of one stage: the series, the table and the roots. */
static double stage_work(const course *c)
{
    enum { PRODUCTS_PER_PAIR = 8, PRODUCTS_AROUND = 100 };
    const double terms = (double)(c->table.degrees.numerator + c->table.degrees.denominator + 1);
    const double products = PRODUCTS_PER_PAIR * terms * terms + PRODUCTS_AROUND;
    return ball_work((double)c->recipe.problem->states * products, c->prec);
}

/* The stage before it must have been passed. It is not in hand if the precision had to rise. */
static bool make_stage(course *c, int direction, slong stage)
{
    const problem *s = c->recipe.problem;
    if (c->stage == stage && c->direction == direction)
        return true;
    c->stage = -1;
    fmpq_set(c->start, s->t0);
    if (stage > 0)
        course_stage_start(c->start, c, direction, stage);
    const form_request asked = {
        .n = c->approximant.n,
        .ring = &BALL_RING,
        .prec = c->prec,
        .start = stage > 0 ? c->start : NULL,
        .start_values = stage > 0 ? c->ends[side_of(direction)].values[stage - 1].states : NULL,
        .is_backward = direction < 0 && c->stages != NULL};
    clear_sums(c);
    if (pade_table_solve(&c->table, &c->recipe, &asked, c->prec) != FORM_MADE ||
        (zero_tests_hold(&c->table.tests) &&
         !c->approximant.method->resummation->make_sums(c->sums, &c->table)))
        return false;
    s->job->integration_work += stage_work(c);
    if (!zero_tests_hold(&c->table.tests))
        return course_sharpen(c);
    c->stage = stage;
    c->direction = direction;
    return true;
}

/* Keeps the end of the stage in hand, or raises the precision. */
static bool pass_stage(course *c)
{
    const problem *s = c->recipe.problem;
    stage_ends *ends = c->ends + side_of(c->direction);
    arb_ptr values = balls_new(s->states);
    fmpq_t end;
    fmpq_init(end);
    course_stage_start(end, c, c->direction, c->stage + 1);
    const slong pole = enclose_states(values, NULL, c, end, c->prec);
    bool sharp = pole < 0;
    for (slong i = 0; i < s->states; i++)
        sharp = sharp &&
                (arb_rel_accuracy_bits(values + i) >= c->prec / KEPT_SHARE ||
                 (arb_is_finite(values + i) && arb_contains_zero(values + i) && tells_zeros(c)));
    const bool ok =
        sharp || (pole >= 0 && tells_zeros(c) ? refuse_pole(c, pole, end) : course_sharpen(c));
    fmpq_clear(end);
    /* Balls widen far faster than errors grow, and would ask for ever more precision. */
    for (slong i = 0; sharp && s->is_screening && i < s->states; i++)
        if (!arb_contains_zero(values + i))
            mag_zero(arb_radref(values + i));
    if (sharp) {
        RESERVE(ends->values, ends->capacity, ends->count + 1);
        ends->values[ends->count++].states = values;
    } else {
        balls_free(values, s->states);
    }
    return ok;
}

static bool allow_stages(course *c, slong stage)
{
    static const char WHAT[] = "resumming so many stages";
    const problem *s = c->recipe.problem;
    const double work = stage_work(c);
    const double bytes = (double)s->states * ((double)c->prec / 8 + (double)sizeof(arb_struct));
    c->work += work;
    job_describe(s->job, "stage %ld of %ld", c->stage + 1, stage + 1);
    return job_allow_work(s->job, c->work + work * (double)(stage - c->stage), WHAT) &&
           job_allow_bytes(s->job, bytes * (double)stage, WHAT) &&
           job_progress(s->job, (double)c->stage / (double)stage);
}

bool course_reach(course *c, int direction, slong stage)
{
    direction = c->stages != NULL ? direction : 1;
    for (;;) {
        if (!make_stage(c, direction, FLINT_MIN(stage, c->ends[side_of(direction)].count)))
            return false;
        if (c->stage == stage)
            return true;
        if (c->stage >= 0 && !(allow_stages(c, stage) && pass_stage(c)))
            return false;
    }
}

static bool is_sharp(const arb_t value, slong bits, const problem *s)
{
    return arb_rel_accuracy_bits(value) >= bits ||
           (arb_is_finite(value) &&
            mag_get_d_log2_approx(arb_radref(value)) < s->log2_size - (double)(bits + FLINT_BITS));
}

static bool are_sharp(arb_srcptr values, slong bits, const problem *s)
{
    for (slong i = 0; i < s->states; i++)
        if (!is_sharp(values + i, bits, s))
            return false;
    return true;
}

bool course_enclose(course *c, arb_ptr out, const fmpq_t time, slong bits)
{
    const problem *s = c->recipe.problem;
    int direction = 0;
    const slong stage = course_stage_at(&direction, c, time);
    while (c->prec < bits + FLINT_BITS)
        if (!course_sharpen(c))
            return false;
    while (course_reach(c, direction, stage)) {
        if (fmpq_equal(time, s->t0) && !approximant_misses_start(s, c->approximant)) {
            graph_enclose_constants(out, &s->model->system.graph, s->model->system.initial,
                                    s->states, c->prec);
            return true;
        }
        enclose_states(out, NULL, c, time, bits + FLINT_BITS); /* enough unless the terms cancel */
        if (are_sharp(out, bits, s))
            return true;
        const slong pole = enclose_states(out, NULL, c, time, c->prec);
        if (are_sharp(out, bits, s))
            return true;
        if (pole >= 0 && tells_zeros(c))
            return refuse_pole(c, pole, time);
        if (!course_sharpen(c))
            return false;
    }
    return false;
}

void course_enclose_slopes(arb_ptr out, const course *c, const fmpq_t time)
{
    arb_ptr values = balls_new(c->recipe.problem->states);
    enclose_states(values, out, c, time, c->prec);
    balls_free(values, c->recipe.problem->states);
}
