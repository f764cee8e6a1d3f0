#include "analysis/staging/staged.h"

#include "analysis/staging/auto_stages.h"

evaluator *evaluator_open(const problem *s, approximant a, const fmpq_t low, const fmpq_t high)
{
    if (!a.method->family->has_stages || !request_has_stages(s->request))
        return evaluator_new(s, &a, 1, NULL);
    if (s->request->auto_stage)
        return auto_stages_open(s, a, low, high);
    stage_plan *stages = NEW(stage_plan, 1);
    stage_plan_init(stages, &s->request->stage);
    return evaluator_new(s, &a, 1, stages);
}
