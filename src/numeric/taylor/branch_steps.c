#include "numeric/taylor/branch_steps.h"

#include "numeric/tape/ball_jets.h"
#include "support/rational.h"

#include <float.h>

step_result branch_steps_review(integrator *in, bool *changed)
{
    enum { CHATTER = 64 }; /* well over what switches that merely coincide need */
    switching *sw = in->switching;
    const branch_review review = switching_review(
        sw, &in->kernel, stepping_time_at(in, in->position), in->time_unit, in->origin);
    in->work += sw->work;
    sw->work = 0;
    *changed = review == BRANCH_CHANGED;
    if (*changed) {
        in->quick_switches =
            in->since_switch < stepping_collapsed_length(in) ? in->quick_switches + 1 : 0;
        in->since_switch = 0;
        in->origin = AFTER_STEP;
        stepping_begin_branch(in, sw->tape->state_count);
    }
    if (review == BRANCH_SLIDES || in->quick_switches > CHATTER + 2 * sw->tape->watched_count)
        return SLIDING;
    return review == BRANCH_UNDEFINED ? UNDEFINED : STEPPED;
}

void branch_steps_renew(integrator *in, bool afresh)
{
    switching_renew(in->switching, &in->kernel, stepping_time_at(in, in->position), afresh);
    stepping_begin_branch(in, in->kernel->tape->state_count);
}

void branch_steps_note_tangency(integrator *in)
{
    in->first_tangency = in->has_tangency ? in->first_tangency : rational_to_double(in->position);
    in->has_tangency = true;
}

/* About eight shifts of a polynomial in Arb, and as much again for the doubt. */
static double cut_work(const kernel *k)
{
    static const double WORK_AROUND_A_PRODUCT = 4e-8; /* its sum, and its allocations */
    return 4 * (double)(k->order * k->order) * (WORK_AROUND_A_PRODUCT + ball_product_work(k->bits));
}

step_result branch_steps_heed_switches(integrator *in, doubt *d, double longest)
{
    /* A crossing is open for 2^-bits of a step, and a tangency of order m for 2^-(bits/m). */
    static const double BRIEF_SHARE = 0.125, HARMLESS_SHARE = 0.75;
    const kernel *k = in->kernel;
    const switching *sw = in->switching;
    const double bits = (double)k->bits;
    if (switching_cut(in->extent, sw, k, fmax(in->last_step / in->time_unit, DBL_MIN))) {
        stepping_mul_by_unit(in->next, in->extent, in, 1);
        fmpq_add(in->next, in->next, in->position);
        stepping_aim_at(in, in->next);
        in->work += cut_work(k);
    }
    const doubt_kind kind = doubt_kind_of(sw, k);
    if (kind == DOUBT_NONE)
        return STEPPED;
    doubt_init(d, sw, k, stepping_time_at(in, in->position), in->time_unit, in->extent,
               in->at_stop || stepping_reaches_stop(in));
    const double share = doubt_log2_share(d, k, in->task->log2_initial_size);
    if (share < (kind == DOUBT_CROSSING ? INFINITY : -HARMLESS_SHARE * bits))
        return STEPPED;
    const bool brief = share < INFINITY && log2(in->last_step / longest) < -BRIEF_SHARE * bits;
    if (k->level < (brief ? LEVEL_BALL : LEVEL_TRUSTED))
        return UNRESOLVED;
    if (!brief) {
        doubt_clear(d);
        *d = (doubt){0};
    }
    branch_steps_note_tangency(in);
    return STEPPED;
}
