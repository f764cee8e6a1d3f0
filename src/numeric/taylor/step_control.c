#include "numeric/taylor/step_control.h"

slong best_order(slong bits)
{
    return (slong)(0.347 * (double)bits) + 2; /* ln(2)/2, for steps of e^-2 of the radius */
}

/* The longest step at which the last two terms are within 2^-bits of some earlier term, or below
 * 2^least. Two, because an odd or even series has every other coefficient zero. */
static double converging_step(const kernel *k, slong state, double first, double least, double most)
{
    const slong order = k->order;
    double tops[2];
    double steps[2];
    for (int i = 0; i < 2; i++) {
        const double last = (double)(order - i);
        const double top = k->methods->size(k, state, order - i);
        if (top == INFINITY)
            return NAN;
        steps[i] = top == -INFINITY ? INFINITY : (least - top) / last;
        /* At a lowered order each term is far below the one before, which may therefore be larger.
         */
        tops[i] = top + (double)k->bits * (k->lowered ? last / (double)order : 1);
    }
    for (slong p = 0; p < order - 1 && (steps[0] < most || steps[1] < most); p++) {
        const double size = p > 0 ? k->methods->size(k, state, p) : first;
        for (int i = 0; i < 2; i++) {
            const double by_term = (size - tops[i]) / (double)(order - i - p);
            steps[i] = by_term > steps[i] ? by_term : steps[i];
        }
    }
    const double step = steps[0] < steps[1] ? steps[0] : steps[1];
    return step < most ? step : most;
}

double allowed_step(kernel *k, double most)
{
    const tape *t = k->tape;
    const double bits = (double)k->bits;
    for (slong i = 0; i < t->state_count && !isnan(most); i++) {
        if (t->flat[i])
            continue;
        const double size = k->methods->size(k, i, 0);
        k->emerging[i] =
            size == -INFINITY || (k->emerging[i] && size < k->emerging_tolerance + bits);
        const double least =
            k->emerging[i] ? fmax(k->emerging_tolerance, k->least_tolerance) : k->least_tolerance;
        most = converging_step(k, i, size, least, most);
    }
    return most;
}

static double largest_of_two(const kernel *k, slong state, slong power)
{
    return fmax(k->methods->size(k, state, power), k->methods->size(k, state, power - 1));
}

static double log_radius(const kernel *k, slong state)
{
    const slong half = k->order / 2;
    const double top = largest_of_two(k, state, k->order);
    if (isinf(top))
        return -top;
    return (largest_of_two(k, state, half) - top) / (double)(k->order - half);
}

slong most_singular_state(const kernel *k)
{
    enum { SAME_RADIUS_BITS = 8 };
    slong worst = 0;
    for (slong i = 1; i < k->tape->state_count && k->order >= 2; i++)
        if (k->tape->flat[worst] || log_radius(k, i) < log_radius(k, worst) - SAME_RADIUS_BITS)
            worst = i;
    return worst;
}

slong largest_state(const kernel *k)
{
    slong state = 0;
    for (slong i = 1; i < k->tape->state_count; i++)
        state = k->methods->size(k, i, 0) > k->methods->size(k, state, 0) ? i : state;
    return state;
}

bool looks_stiff(const kernel *k, double step)
{
    enum { SMALL_CHANGE_BITS = 6 };
    double size = -INFINITY;
    double change = -INFINITY;
    for (slong i = 0; i < k->tape->state_count; i++) {
        size = fmax(size, k->methods->size(k, i, 0));
        for (slong p = 1; p <= 2; p++)
            change = fmax(change, k->methods->size(k, i, p) + (double)p * step);
    }
    return change < size - SMALL_CHANGE_BITS;
}
