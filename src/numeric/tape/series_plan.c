#include "numeric/tape/series_plan.h"

static move_kind kind_of(const instruction *in)
{
    switch (in->rule) {
    case RULE_SUM: return in->op == OP_ADD ? MOVE_ADD : MOVE_SUB;
    case RULE_COPY: return MOVE_COPY;
    case RULE_NEG: return MOVE_NEG;
    case RULE_SCALE: return MOVE_SCALE;
    case RULE_MUL: return in->arg[0] == in->arg[1] ? MOVE_SQUARE : MOVE_PRODUCT;
    default: return MOVE_BY_RULE;
    }
}

series_move *series_plan_new(const tape *t, slong spacing)
{
    series_move *plan = NEW(series_move, t->length + t->state_count + 1);
    series_move *move = plan;
    for (slong i = 0; i < t->length; i++) {
        const instruction *in = t->code + i;
        const move_kind kind = kind_of(in);
        const slong a = kind == MOVE_COPY || kind == MOVE_NEG ? in->varying : in->arg[0];
        if (in->rule != RULE_FLAT)
            *move++ = (series_move){kind, (int32_t)i, (t->first_result + i) * spacing, a * spacing,
                                    in->arg[1] * spacing};
    }
    for (slong i = 0; i < t->state_count; i++)
        if (!t->flat[i])
            *move++ = (series_move){MOVE_INTEGRATE, .out = i * spacing, .a = t->rhs[i] * spacing};
    move->kind = MOVE_END;
    return plan;
}
