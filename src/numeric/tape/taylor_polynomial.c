#include "numeric/tape/taylor_polynomial.h"

#include "model/structure/substitute.h"
#include "numeric/tape/ball_jets.h"
#include "support/decimal.h"
#include "support/double_double.h"
#include "support/rational.h"
#include "support/trend.h"

typedef fmpq number;

typedef struct {
    const tape *tape;
    fmpq *series, *scratch;
    slong stride;
    bool failed;
    double work, bits; /* so far, and of the latest order */
} jets;

#define number_zero fmpq_zero
#define number_set fmpq_set
#define number_neg fmpq_neg
#define number_add(out, a, b, j) fmpq_add(out, a, b)
#define number_sub(out, a, b, j) fmpq_sub(out, a, b)
#define number_mul_si(out, a, k, j) fmpq_mul_si(out, a, k)
#define number_div_si(out, a, k, j) fmpq_div_fmpz(out, a, (fmpz_t){k})
#define number_is_negligible(value, j) false
#define number_settle(value, j) ((void)0)

/* Squarings can double the size at each instruction, so sizes are checked as they arise. */
static bool affordable(jets *j, const fmpq_t a, const fmpq_t b)
{
    enum { MOST_BITS = 1 << 24 }; /* one such product, with its gcds, takes seconds */
    const double bits = (double)(rational_bits(a) + rational_bits(b));
    j->work += 1e-7 + 5e-8 * pow(bits / FLINT_BITS, 1.3); /* nearly all of it is in gcds */
    j->bits = fmax(j->bits, bits);
    j->failed = j->failed || bits > MOST_BITS;
    return !j->failed;
}

static void number_mul(fmpq_t out, const fmpq_t a, const fmpq_t b, jets *j)
{
    if (affordable(j, a, b))
        fmpq_mul(out, a, b);
}

static void number_div(fmpq_t out, const fmpq_t a, const fmpq_t b, jets *j)
{
    j->failed = j->failed || fmpq_is_zero(b);
    if (affordable(j, a, b))
        fmpq_div(out, a, b);
}

static void number_convolve(fmpq_t out, const fmpq *a, const fmpq *b, slong count, jets *j)
{
    fmpq_zero(out);
    for (slong i = 0; i < count; i++)
        if (!fmpq_is_zero(a + i) && !fmpq_is_zero(b - i) && affordable(j, a + i, b - i))
            fmpq_addmul(out, a + i, b - i);
}

static void number_apply(fmpq_t out, operation op, const fmpq_t a, const fmpq_t b, jets *j)
{
    j->failed = j->failed || operation_exact(out, op, a, b, b) != EXACT_RATIONAL;
}

#include "numeric/tape/jets_template.h"

static void load_constants(jets *j, slong first_slot, const node_id *ids, slong count)
{
    for (slong i = 0; i < count; i++) {
        const fmpq *value = graph_value(&j->tape->graph, ids[i]);
        if (value != NULL)
            fmpq_set(jets_slot(j, first_slot + i), value);
        j->failed = j->failed || value == NULL;
    }
}

static const char WHAT[] = "the Taylor polynomial";

static bool compile_branch(tape *t, const ode_system *system, const bool *stationary,
                           const branch_point *at, slong degree, job *j)
{
    if (!system_has_branches(system)) {
        tape_init_series(t, system, stationary);
        return true;
    }
    branch b;
    branch_init_at(&b, system, degree, stationary, at);
    const bool ok = !b.on_switch && !b.undefined;
    b.system.watched_count = 0;
    if (ok)
        tape_init_series(t, &b.system, NULL);
    else
        job_record(j, VARIT_CANNOT_COMPUTE, "there is no Taylor polynomial at t = %s: %s",
                   rounded(rational_to_double(at->time), 12).string,
                   b.undefined ? "a term of the equations is undefined there"
                               : "the solution lies on a switch there; try `method` reference");
    branch_clear(&b);
    return ok;
}

bool taylor_polynomial_tape(tape *t, const split_system *split, const bool *stationary,
                            const branch_point *at, slong degree, job *j)
{
    if (!compile_branch(t, &split->system, stationary, at, degree, j))
        return false;
    const linear_operator *l = &split->linear;
    t->singular = operator_is_singular(l) ? NEW(node_id, t->state_count) : NULL;
    for (slong i = 0; t->singular != NULL && i < t->state_count; i++)
        t->singular[i] = graph_import(&t->graph, &split->system.graph, l->blocks[i].singular);
    return true;
}

/* In v' + (k/t) v = g, the coefficient of t^p is that of t^(p-1) in g over p + k, and not over p.
 */
static void heed_singular_terms(jets *exact, slong power)
{
    const tape *t = exact->tape;
    for (slong i = 0; t->singular != NULL && i < t->state_count; i++) {
        const fmpq *k = graph_value(&t->graph, t->singular[i]);
        fmpq *term = jets_slot(exact, i) + power;
        exact->failed = exact->failed || k == NULL;
        if (k == NULL)
            return;
        fmpq_add_si(exact->scratch, k, power);
        fmpq_mul_si(term, term, power);
        fmpq_div(term, term, exact->scratch);
    }
}

static void heed_singular_balls(ball_jets *balls, arb_srcptr constants, slong power)
{
    for (slong i = 0; constants != NULL && i < balls->tape->state_count; i++) {
        if (arb_is_zero(constants + i))
            continue;
        arb_ptr term = ball_jets_slot(balls, i) + power;
        arb_add_si(balls->scratch, constants + i, power, balls->prec);
        arb_mul_si(term, term, power, balls->prec);
        arb_div(term, term, balls->scratch, balls->prec);
    }
}

static bool expand_exactly(jets *exact, slong degree, job *j)
{
    const double slots = (double)exact->tape->slot_count;
    work_trend trend = {0};
    for (slong k = 0; k < degree && !exact->failed; k++) {
        jets_raise(exact, k);
        heed_singular_terms(exact, k + 1);
        if (!job_allow_work(j, trend_forecast(&trend, exact->work, k + 1, degree, j), WHAT) ||
            !job_allow_bytes(j, slots * (double)k * exact->bits / 16, WHAT) ||
            !job_progress(j, pow((double)k / (double)degree, 3)))
            return false;
    }
    return !exact->failed;
}

fmpq *taylor_polynomial_exact(bool *rational, const tape *t, const fmpq_t t0, slong degree, job *j)
{
    const slong stride = degree + 2;
    if (!job_allow_bytes(j, (double)t->slot_count * (double)(stride * sizeof(fmpq)), WHAT))
        return NULL;
    jets exact = {t, rationals_new(t->slot_count * stride), rationals_new(1), stride, false, 0, 0};
    load_constants(&exact, 0, t->initial, t->state_count);
    load_constants(&exact, t->first_constant, t->constants, t->constant_count);
    fmpq_set(jets_slot(&exact, tape_time_slot(t)), t0);
    fmpq_one(jets_slot(&exact, tape_time_slot(t)) + 1);
    job_describe(j, "Taylor polynomial of degree %ld", degree);
    fmpq *result = NULL;
    if (expand_exactly(&exact, degree, j)) {
        result = rationals_new(t->state_count * (degree + 1));
        for (slong i = 0; i < t->state_count; i++)
            for (slong k = 0; k <= degree; k++)
                fmpq_swap(result + i * (degree + 1) + k, jets_slot(&exact, i) + k);
    }
    *rational = !exact.failed || j->status != VARIT_OK;
    rationals_free(exact.series, t->slot_count * stride);
    rationals_free(exact.scratch, 1);
    return result;
}

static bool expand_in_balls(ball_jets *balls, arb_srcptr singular, const fmpq_t start, slong degree,
                            job *j)
{
    arb_set_fmpq(balls->scratch, start, balls->prec);
    ball_jets_set_time(balls, balls->scratch, 1);
    for (slong k = 0; k < degree; k++) {
        ball_jets_raise(balls, k);
        heed_singular_balls(balls, singular, k + 1);
        for (slong i = 0; i < balls->tape->state_count; i++)
            if (!arb_is_finite(ball_jets_slot(balls, i) + k + 1))
                return job_fail(j, VARIT_CANNOT_COMPUTE,
                                "there is no Taylor polynomial of degree %ld at t = %s: the "
                                "right-hand side divides by zero there, or takes a root or a "
                                "logarithm of zero; try `method` reference",
                                degree, rounded(rational_to_double(start), 12).string);
        if (!job_progress(j, pow((double)k / (double)degree, 2)))
            return false;
    }
    return true;
}

arb_ptr taylor_polynomial_balls(const tape *t, const fmpq_t start, arb_srcptr values, slong degree,
                                slong prec, job *j)
{
    if (!job_allow_bytes(j, ball_jets_bytes(t, degree, prec), WHAT) ||
        !job_allow_work(j, ball_jets_work(t, degree, prec), WHAT))
        return NULL;
    ball_jets balls;
    ball_jets_init(&balls, t, degree, prec);
    for (slong i = 0; i < t->state_count && values != NULL; i++)
        arb_set(ball_jets_slot(&balls, i), values + i);
    job_describe(j, "Taylor polynomial of degree %ld", degree);
    arb_ptr result = NULL;
    arb_ptr singular = t->singular != NULL ? balls_new(t->state_count) : NULL;
    if (singular != NULL)
        graph_enclose_constants(singular, &t->graph, t->singular, t->state_count, prec);
    if (expand_in_balls(&balls, singular, start, degree, j)) {
        result = balls_new(t->state_count * (degree + 1));
        for (slong i = 0; i < t->state_count; i++)
            _arb_vec_set(result + i * (degree + 1), ball_jets_slot(&balls, i), degree + 1);
    }
    balls_free(singular, t->state_count);
    ball_jets_clear(&balls);
    return result;
}
