#include "numeric/taylor/stages.h"

void stage_plan_init(stage_plan *plan, const fmpq_t length)
{
    for (int side = 0; side < 2; side++) {
        stage_list *list = plan->sides + side;
        *list = (stage_list){0};
        fmpq_init(list->unit);
        fmpq_set(list->unit, length);
        stage_list_add(list, 1);
    }
}

void stage_plan_clear(stage_plan *plan)
{
    for (int side = 0; side < 2; side++) {
        fmpq_clear(plan->sides[side].unit);
        flint_free(plan->sides[side].ends);
    }
}

void stage_list_add(stage_list *list, slong end)
{
    RESERVE(list->ends, list->capacity, list->count + 1);
    list->ends[list->count++] = end;
}

static slong last_length(const stage_list *list)
{
    return list->ends[list->count - 1] - (list->count > 1 ? list->ends[list->count - 2] : 0);
}

void stage_start(fmpq_t distance, const stage_list *list, slong index)
{
    const slong listed = FLINT_MIN(index, list->count);
    fmpz_t units;
    fmpz_init_set_si(units, listed > 0 ? list->ends[listed - 1] : 0);
    fmpz_addmul_ui(units, (fmpz_t){last_length(list)}, (ulong)(index - listed));
    fmpq_mul_fmpz(distance, list->unit, units);
    fmpz_clear(units);
}

double stages_within(const stage_list *list, const fmpq_t distance)
{
    fmpq_t ratio;
    fmpz_t units;
    fmpq_init(ratio);
    fmpz_init(units);
    fmpq_div(ratio, distance, list->unit);
    fmpq_abs(ratio, ratio);
    fmpz_cdiv_q(units, fmpq_numref(ratio), fmpq_denref(ratio));
    slong low = 0; /* listed stages that end before the distance */
    for (slong high = list->count; low < high;) {
        const slong middle = (low + high) / 2;
        if (fmpz_cmp_si(units, list->ends[middle]) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    double stages = fmpz_is_zero(units) ? 0 : (double)low + 1;
    if (low == list->count) {
        fmpz_sub_si(units, units, list->ends[low - 1]);
        fmpz_cdiv_q_si(units, units, last_length(list));
        stages = (double)low + fmpz_get_d(units);
    }
    fmpz_clear(units);
    fmpq_clear(ratio);
    return stages;
}
