/* The times that a formula and its pieces are for. */
#include "analysis/formula/formula.h"

#include "support/bounds.h"
#include "support/decimal.h"
#include "support/rational.h"

bool formula_range(fmpq_t low, fmpq_t high, const problem *s)
{
    const grid_spec *times = &s->request->times;
    fmpq_set(low, s->t0);
    fmpq_set(high, s->model->end);
    if (times->count == 0)
        return true;
    fmpq ends[2] = {times->numbers[0],
                    times->numbers[times->count - 1]}; /* a range's step is no time */
    grid_extent(low, high,
                &(grid){.count = times->range ? 2 : times->count,
                        .list = times->range ? ends : times->numbers});
    if (fmpq_equal(low, high))
        fmpq_set(fmpq_cmp(high, s->t0) > 0 ? low : high, s->t0);
    return !fmpq_equal(low, high) ||
           job_fail(s->job, VARIT_BAD_INPUT,
                    "`t`: give the times that the formula is for, as start:end");
}

bool formula_count_stages(slong counts[2], const problem *s, const stage_plan *plan,
                          const fmpq_t low, const fmpq_t high)
{
    double stages[2];
    fmpq_t reach;
    fmpq_init(reach);
    for (int side = 0; side < 2; side++) {
        fmpq_sub(reach, side == 0 ? high : s->t0, side == 0 ? s->t0 : low);
        stages[side] = fmpq_sgn(reach) > 0 ? stages_within(plan->sides + side, reach) : 0;
        counts[side] = (slong)fmin(stages[side], MAX_FORMULA_STAGES);
    }
    fmpq_clear(reach);
    return stages[0] + stages[1] <= MAX_FORMULA_STAGES ||
           job_fail(s->job, VARIT_OVER_LIMIT,
                    "a formula of %s stages is over the limit of %d; take longer ones",
                    rough(stages[0] + stages[1]).string, MAX_FORMULA_STAGES);
}

static formula_piece *add_piece(formula *f)
{
    formula_piece *piece = f->pieces + f->piece_count++;
    *piece = (formula_piece){{0, 1}, {0, 1}, {0, 1}, NEW(formula_sum, f->problem->states), {0, 0}};
    return piece;
}

static void add_stage(formula *f, const stage_list *list, slong stage, int direction)
{
    formula_piece *piece = add_piece(f);
    fmpq *far = direction < 0 ? &piece->low : &piece->high;
    const fmpq *cut = direction < 0 ? f->low : f->high;
    stage_start(&piece->start, list, stage);
    stage_start(far, list, stage + 1);
    time_at_distance(&piece->start, f->problem->t0, direction, &piece->start);
    time_at_distance(far, f->problem->t0, direction, far);
    fmpq_set(direction < 0 ? &piece->high : &piece->low, &piece->start);
    if (fmpq_cmp(far, cut) * direction > 0)
        fmpq_set(far, cut);
}

/* Every stage from t0 out to the ends of the range. */
bool formula_lay_stages(formula *f, const stage_plan *plan)
{
    slong counts[2];
    if (!formula_count_stages(counts, f->problem, plan, f->low, f->high))
        return false;
    f->pieces = NEW(formula_piece, counts[0] + counts[1]);
    for (slong stage = counts[1] - 1; stage >= 0; stage--)
        add_stage(f, plan->sides + 1, stage, -1);
    for (slong stage = 0; stage < counts[0]; stage++)
        add_stage(f, plan->sides, stage, 1);
    return true;
}

/* Its digits are for the span as well as for --t, unless it is to run in doubles. */
void formula_lay_whole(formula *f, formula_use use)
{
    const problem *s = f->problem;
    f->pieces = NEW(formula_piece, 1);
    formula_piece *piece = add_piece(f);
    fmpq_set(&piece->start, s->t0);
    fmpq_set(&piece->low, use != FOR_DOUBLES && fmpq_cmp(s->t0, f->low) < 0 ? s->t0 : f->low);
    fmpq_set(&piece->high,
             use != FOR_DOUBLES && fmpq_cmp(s->model->end, f->high) > 0 ? s->model->end : f->high);
}

void formula_clear(formula *f)
{
    for (formula_piece *piece = f->pieces; piece != NULL && piece < f->pieces + f->piece_count;
         piece++) {
        for (slong i = 0; i < f->problem->states; i++)
            formula_sum_clear(piece->sums + i);
        flint_free(piece->sums);
        fmpq_clear(&piece->start);
        fmpq_clear(&piece->low);
        fmpq_clear(&piece->high);
    }
    flint_free(f->pieces);
    fmpq_clear(f->low);
    fmpq_clear(f->high);
}
