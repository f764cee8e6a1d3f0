#include "analysis/formula/sizes.h"

#include "support/budget.h"
#include "support/decimal.h"
#include "support/rational.h"

bool measure_by_integration(builder *b)
{
    const formula *f = b->formula;
    job *j = b->problem->job;
    const formula_piece *whole = f->pieces;
    if (f->is_quotient) { /* its survey finds its size */
        memset(b->log2_sizes, 0, (size_t)b->problem->states * sizeof *b->log2_sizes);
        b->measured = true;
        return true;
    }
    const job_limits saved =
        budget_enter(j, f->staged ? BUDGET_WHOLE : BUDGET_SIZES_BY_INTEGRATION);
    b->measured =
        evaluator_measure(b->evaluator, b->log2_sizes, f->piecewise ? f->low : &whole->low,
                          f->piecewise ? f->high : &whole->high);
    budget_leave(j, saved);
    for (slong i = 0; i < b->problem->states; i++)
        b->unsized[i] =
            !b->measured || b->switched || (!f->staged && b->log2_sizes[i] == -INFINITY);
    return b->measured || (!f->staged && job_recover(j));
}

static void measure_state(builder *b, slong state, double offset)
{
    arb_t value;
    fmpq_t time;
    arb_init(value);
    fmpq_init(time);
    rational_from_double(time, b->low + offset);
    expoly_enclose(value, b->form.states + state, time, b->prec, &b->form.ctx);
    enum { BITS_FOR_A_SIZE = 2 }; /* a size need only be rough */
    if (arb_rel_accuracy_bits(value) > BITS_FOR_A_SIZE)
        b->log2_sizes[state] = fmax(b->log2_sizes[state], ball_log2(value));
    fmpq_clear(time);
    arb_clear(value);
}

static bool has_waves(const expoly *e, const expoly_ctx *ctx)
{
    for (slong group = 0; group < e->count; group++)
        if (expoly_wave(e, group, ctx) != WAVE_NONE)
            return true;
    return false;
}

/* Sizes from the formula itself, which are right once its precision is. A fast transient can peak
 * and die before the first of the even samples, or of those of the integration. Even samples can
 * also all be zeros of a wave, which multiples of the golden ratio are not. */
void measure_by_formula(builder *b)
{
    enum {
        POINTS = 8,               /* evenly spread; a size needs no more than its order */
        FIRST_HALVING = 4,        /* the first that is nearer the start than those */
        INTEGRATED_HALVINGS = 17, /* the integration has sampled that near the start */
        MOST_HALVINGS = 1000,     /* as doubles allow */
    };
    static const double GOLDEN_RATIO = 1.618033988749895;
    const double length = b->high - b->low;
    for (slong i = 0; i < b->problem->states && !b->formula->is_quotient; i++) {
        const bool oscillates = has_waves(b->form.states + i, &b->form.ctx);
        for (slong p = 1; oscillates && p <= POINTS; p++)
            measure_state(b, i, length * fmod((double)p * GOLDEN_RATIO, 1));
        for (slong p = 0; b->unsized[i] && p <= POINTS; p++)
            measure_state(b, i, length * (double)p / POINTS);
        if (b->formula->staged || b->low != 0)
            continue;
        const slong halvings = expoly_log2_decay(b->form.states + i, &b->form.ctx) + ilogb(length);
        for (int k = b->unsized[i] ? FIRST_HALVING : INTEGRATED_HALVINGS + 1;
             k <= FLINT_MIN(halvings, MOST_HALVINGS); k++)
            measure_state(b, i, ldexp(length, -k));
    }
}
