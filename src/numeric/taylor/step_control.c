#include "numeric/taylor/step_control.h"

slong best_order(slong bits)
{
    return (slong)(0.347 * (double)bits) + 2; /* ln(2)/2, for steps of e^-2 of the radius */
}

slong long_run_order(const tape *t, slong bits)
{
    enum { MORE_TERMS = 14 }; /* a fifth less time, and more gain little */
    return best_order(bits) + (2 * t->convolutions <= t->length + t->state_count ? MORE_TERMS : 0);
}

/* log2 of the longest step at which the last two terms are within 2^-bits of some earlier term, or
 * below 2^log2_least. Two, because an odd or even series has every other coefficient zero. */
static double log2_converging_step(const kernel *k, slong state, double log2_first,
                                   double log2_least, double log2_most)
{
    const slong order = k->order;
    double tops[2];
    double steps[2];
    for (int i = 0; i < 2; i++) {
        const double last = (double)(order - i);
        const double top = k->methods->log2_size(k, state, order - i);
        if (top == INFINITY)
            return NAN;
        steps[i] = top == -INFINITY ? INFINITY : (log2_least - top) / last;
        /* At a lowered order the terms fall by about bits/order bits each, so the last but one is
         * held only to its share of the bits. */
        tops[i] = top + (double)k->bits * (k->lowered ? last / (double)order : 1);
    }
    /* The search ends where two terms in a row fall off. That can only shorten the step. */
    double best = -INFINITY;
    int falling = 0;
    for (slong p = 0;
         p < order - 1 && falling < 2 && (steps[0] < log2_most || steps[1] < log2_most); p++) {
        const double log2_size = p > 0 ? k->methods->log2_size(k, state, p) : log2_first;
        double by_term[2];
        for (int i = 0; i < 2; i++) {
            by_term[i] = (log2_size - tops[i]) / (double)(order - i - p);
            steps[i] = by_term[i] > steps[i] ? by_term[i] : steps[i];
        }
        const double allowed = by_term[0] < by_term[1] ? by_term[0] : by_term[1];
        falling = allowed < best && allowed > -INFINITY ? falling + 1 : 0;
        best = allowed > best ? allowed : best;
    }
    const double log2_step = steps[0] < steps[1] ? steps[0] : steps[1];
    return log2_step < log2_most ? log2_step : log2_most;
}

double log2_allowed_step(kernel *k, double log2_most)
{
    const tape *t = k->tape;
    const double bits = (double)k->bits;
    for (slong i = 0; i < t->state_count && !isnan(log2_most); i++) {
        if (t->flat[i])
            continue;
        const double log2_size = k->methods->log2_size(k, i, 0);
        k->emerging[i] = log2_size == -INFINITY ||
                         (k->emerging[i] && log2_size < k->log2_emerging_tolerance + bits);
        const double log2_least = k->emerging[i]
                                      ? fmax(k->log2_emerging_tolerance, k->log2_least_tolerance)
                                      : k->log2_least_tolerance;
        log2_most = log2_converging_step(k, i, log2_size, log2_least, log2_most);
    }
    return log2_most;
}

static double largest_of_two(const kernel *k, slong state, slong power)
{
    return fmax(k->methods->log2_size(k, state, power), k->methods->log2_size(k, state, power - 1));
}

static double log2_radius(const kernel *k, slong state)
{
    const slong half = k->order / 2;
    const double top = largest_of_two(k, state, k->order);
    if (isinf(top))
        return -top;
    return (largest_of_two(k, state, half) - top) / (double)(k->order - half);
}

slong most_singular_state(const kernel *k)
{
    enum { SAME_RADIUS_BITS = 8 }; /* two terms give the radius only roughly */
    slong worst = 0;
    for (slong i = 1; i < k->tape->state_count && k->order >= 2; i++)
        if (k->tape->flat[worst] || log2_radius(k, i) < log2_radius(k, worst) - SAME_RADIUS_BITS)
            worst = i;
    return worst;
}

slong largest_state(const kernel *k)
{
    slong state = 0;
    for (slong i = 1; i < k->tape->state_count; i++)
        state = k->methods->log2_size(k, i, 0) > k->methods->log2_size(k, state, 0) ? i : state;
    return state;
}

double sure_bits(const kernel *k)
{
    const slong state = largest_state(k);
    return largest_of_two(k, state, 1) - k->methods->log2_error(k, state, 0);
}

bool looks_stiff(const kernel *k, double log2_step)
{
    enum { SMALL_CHANGE_BITS = 6 }; /* a step that accuracy limits changes far more */
    double log2_size = -INFINITY;
    double log2_change = -INFINITY;
    for (slong i = 0; i < k->tape->state_count; i++) {
        log2_size = fmax(log2_size, k->methods->log2_size(k, i, 0));
        for (slong p = 1; p <= 2; p++)
            log2_change = fmax(log2_change, k->methods->log2_size(k, i, p) + (double)p * log2_step);
    }
    return log2_change < log2_size - SMALL_CHANGE_BITS;
}
