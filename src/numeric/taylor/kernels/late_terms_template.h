/* The late terms of a series in pairs of doubles, for lanes_kernel_template.h.
 *
 * A term that is 2^-40 of its sum needs only a double, and the late terms are most of the work.
 * They come from a copy in doubles of the earlier ones, whose shadows are disturbed for that
 * rounding. So a wrong guess of where they begin costs precision, and never safety. */

/* Whether doubles are enough for the states' terms past k. Two terms tell, because an odd or even
 * series has every other coefficient zero. */
ALWAYS_INLINE bool rest_needs_only_doubles(const jets *j, slong k, slong order, slong bits,
                                           double likely_extent)
{
    enum { LEAST_LATE_TERMS = 4 }; /* fewer do not pay for the copy */
    const tape *t = j->tape;
    if (k == 0 || j->scales != NULL || t->product_count > 0)
        return false;
    if (!DROPS_BITS)
        return true;
    /* However the step grows, its last term is near the tolerance, so this many come before. */
    if (k * bits < order * (bits - (DBL_MANT_DIG - 1)) || k > order - LEAST_LATE_TERMS)
        return false;
    for (slong i = 0; i < t->state_count; i++) {
        const number *c = jets_slot(j, i);
        const double size = fabs(leading(c)[0]) + fabs(leading(c + 1)[0]) * likely_extent;
        const double late = fabs(leading(c + k - 1)[0]) + fabs(leading(c + k)[0]) * likely_extent;
        if (!t->flat[i] &&
            !(late * j->likely_power * DBL_EPSILON < j->tolerance * size * likely_extent))
            return false;
    }
    return true;
}

ALWAYS_INLINE bool is_flat(const tape *t, slong slot)
{
    return slot < t->first_result + t->length && t->flat[slot];
}

/* Takes the states from `known` terms after the first to `order`. */
ALWAYS_INLINE void extend_in_doubles(jets *j, const series_move *plan, lanes *copy, slong known,
                                     slong order)
{
    const tape *t = j->tape;
    const slong stride = j->stride;
    if (!DROPS_BITS) {
        double_series_extend((lanes *)j->series, stride, t, plan, known, order);
        return;
    }
    const double to_doubles = DBL_EPSILON / j->tolerance;
    for (slong slot = 0; slot < t->slot_count; slot++) {
        const number *from = jets_slot(j, slot);
        lanes *to = copy + slot * stride;
        const slong last = is_flat(t, slot) ? 0 : slot == tape_time_slot(t) ? 1 : known;
        const lanes *noise = noise_run(j);
        for (slong p = 0; p <= last; p++)
            to[p] = leading(from + p) + leading(from + p) * (noise[p] * to_doubles);
    }
    double_series_extend(copy, stride, t, plan, known, order);
    for (slong slot = 0; slot < t->first_result + t->length; slot++) {
        if (t->flat[slot] || slot == tape_time_slot(t))
            continue;
        const bool is_state = slot < t->state_count;
        number *to = jets_slot(j, slot);
        const lanes *from = copy + slot * stride;
        for (slong p = known + is_state; p < order + is_state; p++)
            to[p] = number_of_lanes(from[p]);
    }
}
