#include "analysis/accuracy/bernstein.h"

#include <math.h>

/* A part this short of a polynomial varies by no more than rounding. */
static const double SHORTEST_PART = 0x1p-44;

double polynomial_at(const polynomial *p, double at)
{
    double value = 0;
    for (slong k = p->length - 1; k >= 0; k--)
        value = value * at + p->terms[k];
    return value;
}

double polynomial_norm(const polynomial *p)
{
    double norm = 0;
    for (slong k = 0; k < p->length; k++)
        norm += fabs(p->terms[k]);
    return norm;
}

void bernstein_init(bernstein *b, const polynomial *p)
{
    *b = (bernstein){.length = p->length, .to = 1};
    double binomial = 1;
    for (slong k = 0; k < p->length; k++) {
        b->points[k] = p->terms[k] / binomial;
        binomial = binomial * (double)(p->length - 1 - k) / (double)(k + 1);
    }
    for (slong pass = 1; pass < p->length; pass++)
        for (slong k = p->length - 1; k >= pass; k--)
            b->points[k] += b->points[k - 1];
}

void bernstein_halve(bernstein halves[2], const bernstein *b)
{
    halves[0] = halves[1] = *b;
    halves[0].to = halves[1].from = (b->from + b->to) / 2;
    double *right = halves[1].points;
    for (slong pass = 1; pass < b->length; pass++) {
        for (slong k = 0; k + pass < b->length; k++)
            right[k] = (right[k] + right[k + 1]) / 2;
        halves[0].points[pass] = right[0];
    }
}

double bernstein_bound(const bernstein *b)
{
    double bound = 0;
    for (slong k = 0; k < b->length; k++)
        bound = fmax(bound, fabs(b->points[k]));
    return bound;
}

bool bernstein_is_plain(const bernstein *b, double accuracy)
{
    double rise = 0;
    double fall = 0;
    for (slong k = 1; k < b->length; k++) {
        const double change = b->points[k] - b->points[k - 1];
        *(change > 0 ? &rise : &fall) += fabs(change);
    }
    return !(fmin(rise, fall) > accuracy) || b->to - b->from <= SHORTEST_PART;
}

static double peak_of(const bernstein *b, double known, double accuracy)
{
    const double bound = bernstein_bound(b);
    if (bound <= known || bernstein_is_plain(b, accuracy))
        return fmax(bound, known);
    bernstein halves[2];
    bernstein_halve(halves, b);
    return peak_of(halves + 1, peak_of(halves, known, accuracy), accuracy);
}

double polynomial_peak(const polynomial *p, double known, double accuracy)
{
    if (polynomial_norm(p) <= known)
        return known;
    bernstein b;
    bernstein_init(&b, p);
    return peak_of(&b, known, accuracy);
}
