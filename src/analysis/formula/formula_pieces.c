#include "analysis/formula/formula_pieces.h"

#include "methods/algebra/piece.h"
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
    RESERVE(f->pieces, f->piece_capacity, f->piece_count + 1);
    formula_piece *piece = f->pieces + f->piece_count++;
    *piece =
        (formula_piece){{0, 1}, {0, 1}, {0, 1}, .sums = NEW(formula_sum, formula_sum_count(f))};
    return piece;
}

/* The pieces of one stage, from its start outward. Moves `start` to `end`. */
static bool add_stage(formula *f, recipe *switched, fmpq_t start, const fmpq_t end, int direction)
{
    for (bool continues = false; !fmpq_equal(start, end); continues = true) {
        if (f->piece_count >= MAX_FORMULA_STAGES)
            return job_fail(f->problem->job, VARIT_OVER_LIMIT,
                            "the switches cut the formula into more than the limit of %d pieces; "
                            "narrow the range with `t`",
                            MAX_FORMULA_STAGES);
        formula_piece *piece = add_piece(f);
        piece->continues = continues;
        fmpq *far = direction < 0 ? &piece->low : &piece->high;
        fmpq_set(&piece->start, start);
        fmpq_set(direction < 0 ? &piece->high : &piece->low, start);
        fmpq_set(far, end);
        if (switched != NULL && !recipe_find_switch(far, switched, start, direction))
            return false;
        fmpq_set(start, far);
    }
    return true;
}

/* From t0 out to one end of the range. `list` is NULL with no stages. */
static bool add_side(formula *f, const stage_list *list, recipe *switched, int direction)
{
    const fmpq *cut = direction < 0 ? f->low : f->high;
    fmpq_t start;
    fmpq_t end;
    fmpq_init(start);
    fmpq_init(end);
    fmpq_set(start, f->problem->t0);
    bool ok = true;
    for (slong stage = 1; ok && fmpq_cmp(start, cut) * direction < 0; stage++) {
        if (list != NULL) {
            stage_start(end, list, stage);
            time_at_distance(end, f->problem->t0, direction, end);
        }
        if (list == NULL || fmpq_cmp(end, cut) * direction > 0)
            fmpq_set(end, cut);
        ok = add_stage(f, switched, start, end, direction);
    }
    fmpq_clear(start);
    fmpq_clear(end);
    return ok;
}

bool formula_lay_pieces(formula *f, const stage_plan *plan, recipe *switched)
{
    slong counts[2];
    if ((plan != NULL && !formula_count_stages(counts, f->problem, plan, f->low, f->high)) ||
        !add_side(f, plan != NULL ? plan->sides + 1 : NULL, switched, -1))
        return false;
    for (slong first = 0, last = f->piece_count - 1; first < last; first++, last--) {
        const formula_piece piece = f->pieces[first];
        f->pieces[first] = f->pieces[last];
        f->pieces[last] = piece;
    }
    return add_side(f, plan != NULL ? plan->sides : NULL, switched, 1);
}

/* Its digits are for the span as well as for --t, unless it was made for that range. */
void formula_lay_whole(formula *f, formula_use use)
{
    const problem *s = f->problem;
    const bool is_for_span = use != FOR_DOUBLES && !s->request->best;
    formula_piece *piece = add_piece(f);
    fmpq_set(&piece->start, s->t0);
    fmpq_set(&piece->low, is_for_span && fmpq_cmp(s->t0, f->low) < 0 ? s->t0 : f->low);
    fmpq_set(&piece->high,
             is_for_span && fmpq_cmp(s->model->end, f->high) > 0 ? s->model->end : f->high);
}

void formula_clear(formula *f)
{
    for (formula_piece *piece = f->pieces; piece != NULL && piece < f->pieces + f->piece_count;
         piece++) {
        for (slong i = 0; i < formula_sum_count(f); i++)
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
