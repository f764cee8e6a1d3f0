/* Follows a series_plan, for lanes_kernel_template.h. Its spacing is the stride in bytes of
 * `lanes`, so one plan serves doubles and pairs. */

ALWAYS_INLINE number *planned(number *first, slong place)
{
    return (number *)((char *)first + place * (DROPS_BITS ? 2 : 1));
}

/* Apart, so that the common moves keep the registers. */
VECTORISED __attribute__((noinline)) static void follow_rule(jets *j, const series_move *move,
                                                             slong k)
{
    jets_term(j, planned(j->series + k, move->out), j->tape->code + move->instruction, k);
}

/* As jets_raise, for k > 0 and series with no scales. */
ALWAYS_INLINE void plan_raise(jets *j, const series_move *move, slong k)
{
    number *first = j->series;
    number *last = first + k;
    number share;
    number_step_share(&share, jets_slot(j, tape_time_slot(j->tape)) + 1, k, j);
    for (;; move++) {
        number *out = planned(last, move->out);
        switch (move->kind) {
        case MOVE_ADD: number_add(out, planned(last, move->a), planned(last, move->b), j); break;
        case MOVE_SUB: number_sub(out, planned(last, move->a), planned(last, move->b), j); break;
        case MOVE_COPY: number_set(out, planned(last, move->a)); break;
        case MOVE_NEG: number_neg(out, planned(last, move->a)); break;
        case MOVE_SCALE: number_mul(out, planned(first, move->a), planned(last, move->b), j); break;
        case MOVE_PRODUCT:
            number_convolve(out, planned(first, move->a), planned(last, move->b), k + 1, j);
            break;
        case MOVE_SQUARE: number_square(out, planned(first, move->a), k, j); break;
        case MOVE_BY_RULE: follow_rule(j, move, k); break;
        case MOVE_INTEGRATE: number_mul(out + 1, planned(last, move->a), &share, j); break;
        case MOVE_END: return;
        default: __builtin_unreachable();
        }
    }
}
