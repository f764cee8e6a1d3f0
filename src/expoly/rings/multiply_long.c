/* Newton multiplication of long polynomials, after van der Hoeven, "Making fast multiplication of
 * polynomials numerically stable" (2008).
 *
 * The Newton polygon of a product is the sum of its factors' polygons. Along a stretch where it is
 * nearly straight, scaling t levels it. Only the coefficients near the top of each scaled factor
 * then matter, and they are multiplied in fixed point. Arb scales once, and by a power of 2, so its
 * cost grows nearly as the square of the length. */
#include "expoly/rings/multiply_long.h"

#include "support/memory.h"

#include <math.h>

/* Covers the rounding of heights, which are doubles. */
enum { SAFETY_BITS = 1 };

/* A concave bound on log2 of some magnitudes, which are 0 outside first..last. */
typedef struct {
    double *heights;
    slong first, last;
} polygon;

static double height_of(const mag_t size)
{
    enum { MOST_EXPONENT_BITS = 26 }; /* a slope times a power must fit a double, to a bit */
    if (mag_is_special(size))
        return mag_is_zero(size) ? -INFINITY : INFINITY;
    return fmpz_bits(MAG_EXPREF(size)) > MOST_EXPONENT_BITS ? INFINITY : (double)MAG_EXP(size);
}

/* Raises the heights to their upper hull. Returns the most that a finite one rose. */
static double polygon_close(polygon *p, slong length)
{
    double *h = p->heights;
    slong *corners = NEW(slong, length);
    slong count = 0;
    double dip = 0;
    for (slong i = 0; i < length; i++) {
        if (!isfinite(h[i])) {
            dip = fmax(dip, h[i]);
            continue;
        }
        for (; count >= 2; count--) {
            const slong from = corners[count - 2];
            const slong middle = corners[count - 1];
            if ((h[middle] - h[from]) / (double)(middle - from) >
                (h[i] - h[middle]) / (double)(i - middle))
                break;
        }
        corners[count++] = i;
    }
    for (slong c = 1; c < count; c++) {
        const slong from = corners[c - 1];
        const double slope = (h[corners[c]] - h[from]) / (double)(corners[c] - from);
        for (slong i = from + 1; i < corners[c]; i++) {
            const double height = h[from] + slope * (double)(i - from);
            dip = isfinite(h[i]) ? fmax(dip, height - h[i]) : dip;
            h[i] = height;
        }
    }
    p->first = count > 0 ? corners[0] : 0;
    p->last = count > 0 ? corners[count - 1] : -1;
    flint_free(corners);
    return dip;
}

/* Height k bounds every a_i + b_(k-i). */
static polygon polygon_sum(const polygon *a, const polygon *b)
{
    if (a->last < 0 || b->last < 0)
        return (polygon){NULL, 0, -1};
    const polygon sum = {NEW(double, a->last + b->last + 1), a->first + b->first,
                         a->last + b->last};
    for (slong i = a->first, k = b->first; i + k <= sum.last;) {
        sum.heights[i + k] = a->heights[i] + b->heights[k];
        if (k == b->last ||
            (i < a->last && a->heights[i + 1] - a->heights[i] > b->heights[k + 1] - b->heights[k]))
            i++;
        else
            k++;
    }
    return sum;
}

/* The greatest height over the line of this slope through the origin. */
static double top_of(const polygon *p, slong first, slong last, double slope)
{
    double top = -INFINITY;
    for (slong i = first; i <= last; i++)
        top = FLINT_MAX(top, p->heights[i] - slope * (double)i);
    return top;
}

typedef struct {
    arb_srcptr balls;
    polygon sizes, radii;
    double dip; /* the most that a size lies below its polygon; infinite if one is out of range */
} factor;

static factor factor_of(arb_srcptr balls, slong length)
{
    factor f = {balls, {.heights = NEW(double, length)}, {.heights = NEW(double, length)}, 0};
    mag_t size;
    mag_init(size);
    for (slong i = 0; i < length; i++) {
        arb_get_mag(size, balls + i);
        f.sizes.heights[i] = height_of(size);
        f.radii.heights[i] = height_of(arb_radref(balls + i));
    }
    mag_clear(size);
    f.dip = polygon_close(&f.sizes, length);
    if (isinf(polygon_close(&f.radii, length)))
        f.dip = INFINITY;
    return f;
}

/* Coefficients first..last of the product, where its polygon has about this slope. */
typedef struct {
    slong first, last;
    double slope;
    slong bits;      /* of the fixed point, below the top of each factor */
    slong ball_bits; /* so that scaling errs by less than a unit of it */
} stretch;

/* The longest from `first` whose middle is within `bulge` bits of its chord. */
static stretch next_stretch(const polygon *p, slong first, double bulge, slong prec)
{
    const double *h = p->heights;
    slong half = 0;
    while (first + 2 * half + 2 <= p->last &&
           h[first + half + 1] - (h[first] + h[first + 2 * half + 2]) / 2 <= bulge)
        half++;
    stretch s = {.first = first, .last = first + 2 * half};
    /* One coefficient has no chord, so it takes the slope of an edge that it lies on. */
    const slong to = half > 0 || first == p->last ? s.last : first + 1;
    const slong from = to > first ? first : first - 1;
    s.slope = (h[to] - h[from]) / (double)(to - from);
    const double depth = top_of(p, s.first, s.last, s.slope) - (h[first] - s.slope * (double)first);
    const slong count_bits = (slong)FLINT_BIT_COUNT((ulong)p->last);
    s.bits = prec + (slong)ceil(depth) + count_bits;
    s.ball_bits = s.bits + count_bits + FLINT_BITS / 4;
    return s;
}

/* Each midpoint i of a factor, times scale^i, is within 2 units of integers[i - first], or of 0 if
 * there is none. It is below 2^(bits + SAFETY_BITS) units, and a unit is 2^log2_unit. */
typedef struct {
    fmpz_poly_t integers;
    slong first, log2_unit;
} fixed_factor;

static void fixed_factor_init(fixed_factor *out, const factor *f, const stretch *s,
                              const arb_t scale)
{
    const polygon *p = &f->sizes;
    out->log2_unit = (slong)ceil(top_of(p, p->first, p->last, s->slope)) - s->bits;
    slong first = p->first;
    slong last = p->last;
    while (p->heights[first] - s->slope * (double)first < (double)out->log2_unit)
        first++;
    while (p->heights[last] - s->slope * (double)last < (double)out->log2_unit)
        last--;
    out->first = first;
    fmpz_poly_init2(out->integers, last - first + 1);
    arb_t power;
    arf_t term;
    arb_init(power);
    arf_init(term);
    arb_pow_ui(power, scale, (ulong)first, s->ball_bits);
    for (slong i = first; i <= last; i++) {
        arf_mul(term, arb_midref(f->balls + i), arb_midref(power), s->ball_bits, ARF_RND_DOWN);
        arf_get_fmpz_fixed_si(out->integers->coeffs + i - first, term, out->log2_unit);
        arb_mul(power, power, scale, s->ball_bits);
    }
    _fmpz_poly_set_length(out->integers, last - first + 1);
    _fmpz_poly_normalise(out->integers);
    arf_clear(term);
    arb_clear(power);
}

/* The product of the midpoints, where a coefficient is a sum of at most `terms` products. */
static void multiply_stretch(arb_ptr out, const factor *a, const factor *b, const stretch *s,
                             slong terms, slong prec)
{
    arb_t scale;
    arb_t power;
    arb_init(scale);
    arb_init(power);
    arb_set_d(scale, exp2(floor(s->slope) - s->slope));
    arb_mul_2exp_si(scale, scale, -(slong)floor(s->slope));
    fixed_factor x;
    fixed_factor y;
    fixed_factor_init(&x, a, s, scale);
    fixed_factor_init(&y, b, s, scale);
    const slong offset = x.first + y.first;
    fmpz_poly_mullow(x.integers, x.integers, y.integers, FLINT_MAX(s->last - offset + 1, 0));
    mag_t error;
    mag_init(error);
    mag_set_ui_2exp_si(error, (ulong)(5 * terms), s->bits + SAFETY_BITS);
    arb_inv(scale, scale, s->ball_bits);
    arb_pow_ui(power, scale, (ulong)s->first, s->ball_bits);
    arb_mul_2exp_si(power, power, x.log2_unit + y.log2_unit);
    for (slong k = s->first; k <= s->last; k++) {
        if (k >= offset && k - offset < x.integers->length)
            arb_set_round_fmpz(out + k, x.integers->coeffs + k - offset, prec + FLINT_BITS / 4);
        arb_add_error_mag(out + k, error);
        arb_mul(out + k, out + k, power, prec);
        arb_mul(power, power, scale, prec + FLINT_BITS);
    }
    mag_clear(error);
    fmpz_poly_clear(y.integers);
    fmpz_poly_clear(x.integers);
    arb_clear(power);
    arb_clear(scale);
}

/* What the radii of one factor add. */
static void add_errors(arb_ptr out, const polygon *radii, const polygon *sizes, slong terms)
{
    const polygon errors = polygon_sum(radii, sizes);
    mag_t error;
    mag_init(error);
    for (slong k = errors.first; k <= errors.last; k++) {
        const slong summands = FLINT_MIN(terms, FLINT_MIN(k - errors.first, errors.last - k) + 1);
        mag_set_ui_2exp_si(error, (ulong)summands, (slong)ceil(errors.heights[k]) + SAFETY_BITS);
        arb_add_error_mag(out + k, error);
    }
    mag_clear(error);
    flint_free(errors.heights);
}

void multiply_long(arb_ptr out, arb_srcptr a, slong a_length, arb_srcptr b, slong b_length,
                   slong prec)
{
    enum { LEAST_LENGTH = 200 }; /* below it Arb is as fast, and its radii are tighter */
    if (b_length < LEAST_LENGTH) {
        _arb_poly_mul(out, a, a_length, b, b_length, prec);
        return;
    }
    const factor f[2] = {factor_of(a, a_length), factor_of(b, b_length)};
    const polygon sizes = polygon_sum(&f[0].sizes, &f[1].sizes);
    /* Errors follow the polygon, so a coefficient far below it would keep too few bits. */
    if (fmax(f[0].dip, f[1].dip) > (double)prec / 2 || sizes.last <= sizes.first) {
        _arb_poly_mul(out, a, a_length, b, b_length, prec);
    } else {
        for (slong k = sizes.first; k <= sizes.last;) {
            /* A greater bulge means fewer stretches, but wider numbers. */
            const stretch s = next_stretch(&sizes, k, (double)prec, prec);
            multiply_stretch(out, f, f + 1, &s, b_length, prec);
            k = s.last + 1;
        }
        add_errors(out, &f[0].radii, &f[1].sizes, b_length);
        add_errors(out, &f[1].radii, &f[0].sizes, b_length);
    }
    flint_free(sizes.heights);
    for (int i = 0; i < 2; i++) {
        flint_free(f[i].sizes.heights);
        flint_free(f[i].radii.heights);
    }
}
