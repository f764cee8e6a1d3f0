#include "numeric/taylor/segment.h"

#include "support/rational.h"

#include <float.h>

void segment_clear(segment *s)
{
    fmpq_clear(&s->start);
    fmpq_clear(&s->end);
    flint_free(s->terms);
    flint_free(s->exponents);
    balls_free(s->balls, s->count * (s->order + 2));
}

double segment_bytes(const segment *s)
{
    const size_t each = s->terms != NULL ? sizeof(segment_term) : (size_t)(64 + s->prec / 8);
    return (double)(sizeof *s + (size_t)(s->count * (s->order + 2)) * each);
}

void segment_widen(segment *s, slong output, const mag_t error)
{
    const slong first = output * (s->order + 2);
    if (s->terms == NULL) {
        arb_add_error_mag(s->balls + first, error);
    } else if (!mag_is_zero(error)) {
        mag_t scaled;
        mag_init(scaled);
        mag_mul_2exp_si(scaled, error, s->exponents != NULL ? -s->exponents[output] : 0);
        s->terms[first].error += mag_get_d(scaled);
        mag_clear(scaled);
    }
}

VECTORISED static void enclose_terms(arb_ptr out, const segment *s, double_double at)
{
    const double tail_share = pow(at.high / s->extent, (double)s->order);
    for (slong i = 0; i < s->count; i++) {
        const segment_term *terms = s->terms + i * (s->order + 2);
        double_double value = {0, 0};
        double error = 0;
        bool zero = terms[s->order + 1].error == 0;
        for (slong k = s->order; k >= 0; k--) {
            value = double_double_add(double_double_mul(value, at), terms[k].value);
            error = error * at.high + terms[k].error;
            zero = zero && terms[k].error == 0;
        }
        double_double_to_ball(out + i, value);
        error += tail_share * terms[s->order + 1].error + (zero ? 0 : 0x1p-900);
        mag_set_d(arb_radref(out + i), error);
        if (s->exponents != NULL)
            arb_mul_2exp_si(out + i, out + i, s->exponents[i]);
    }
}

static void enclose_balls(arb_ptr out, const segment *s, const fmpq_t offset)
{
    arb_t at;
    arb_t tail;
    mag_t tail_share;
    arb_init(at);
    arb_init(tail);
    mag_init(tail_share);
    arb_set_fmpq(at, offset, s->prec);
    arb_mul_2exp_si(at, at, -ilogb(s->time_unit));
    arb_set_d(tail, fmax(s->extent, DBL_MIN));
    arb_div(tail, at, tail, MAG_BITS);
    arb_get_mag(tail_share, tail);
    mag_pow_ui(tail_share, tail_share, (ulong)s->order);
    for (slong i = 0; i < s->count; i++) {
        arb_srcptr terms = s->balls + i * (s->order + 2);
        _arb_poly_evaluate_horner(out + i, terms, s->order + 1, at, s->prec);
        mag_addmul(arb_radref(out + i), tail_share, arb_radref(terms + s->order + 1));
    }
    mag_clear(tail_share);
    arb_clear(tail);
    arb_clear(at);
}

void segment_enclose(arb_ptr out, const segment *s, const fmpq_t distance)
{
    fmpq_t offset;
    fmpq_init(offset);
    fmpq_sub(offset, distance, &s->start);
    if (s->terms != NULL) {
        const double_double exact = double_double_from_rational(offset);
        enclose_terms(out, s, (double_double){exact.high / s->time_unit, exact.low / s->time_unit});
    } else {
        enclose_balls(out, s, offset);
    }
    fmpq_clear(offset);
}

static void read_term(arb_t out, const segment *s, slong output, slong power)
{
    const slong index = output * (s->order + 2) + power;
    if (s->terms == NULL) {
        arb_set(out, s->balls + index);
        return;
    }
    double_double_to_ball(out, s->terms[index].value);
    mag_set_d(arb_radref(out), s->terms[index].error);
    if (s->exponents != NULL)
        arb_mul_2exp_si(out, out, s->exponents[output]);
}

void segment_enclose_slopes(arb_ptr out, const segment *s, const fmpq_t distance)
{
    enum { PAIR_PRECISION = 192 }; /* its roundings are far below those of a pair of doubles */
    enum { AT, TAIL_FACTOR, TERM, PARTS };
    const slong prec = s->terms != NULL ? PAIR_PRECISION : s->prec;
    arb_ptr x = balls_new(PARTS);
    fmpq_t offset;
    fmpq_init(offset);
    fmpq_sub(offset, distance, &s->start);
    arb_set_fmpq(x + AT, offset, prec);
    arb_mul_2exp_si(x + AT, x + AT, -ilogb(s->time_unit));
    /* The error of truncation grows as the first power that is left out. */
    arb_set_d(x + TAIL_FACTOR, (double)(s->order + 1) / fmax(s->extent, DBL_MIN));
    for (slong i = 0; i < s->count; i++) {
        arb_zero(out + i);
        for (slong k = s->order; k > 0; k--) {
            read_term(x + TERM, s, i, k);
            arb_mul(out + i, out + i, x + AT, prec);
            arb_addmul_si(out + i, x + TERM, k, prec);
        }
        read_term(x + TERM, s, i, s->order + 1);
        arb_mul(x + TERM, x + TERM, x + TAIL_FACTOR, MAG_BITS);
        arb_add_error_mag(out + i, arb_radref(x + TERM));
        arb_mul_2exp_si(out + i, out + i, -ilogb(s->time_unit));
    }
    fmpq_clear(offset);
    balls_free(x, PARTS);
}

enum { BATCH = 32 }; /* fills several vector registers, and wastes little on a few points */

/* Horner's rule on a batch of points. Term k passes through 2k + 2 roundings, and k more count
 * for the rounding of the point. */
VECTORISED static void sample_batch(double *restrict values, double *restrict radii,
                                    const segment_term *terms, slong order, double tail,
                                    const double *restrict at)
{
    for (int p = 0; p < BATCH; p++)
        values[p] = radii[p] = 0;
    for (slong k = order; k >= 0; k--) {
        const double term = terms[k].value.high;
        const double error =
            terms[k].error + (double)(4 * k + 2) * 0x1p-53 * fabs(term) + (k == order ? tail : 0);
        for (int p = 0; p < BATCH; p++) {
            values[p] = values[p] * at[p] + term;
            radii[p] = radii[p] * fabs(at[p]) + error;
        }
    }
}

void segment_sample(double *values, double *radii, slong stride, const segment *s,
                    const double_double *offsets, int direction, slong count)
{
    const double_double distance = double_double_from_rational(&s->start);
    const double_double start = {direction * distance.high, direction * distance.low};
    const double tail_factor = pow(s->extent, -(double)s->order);
    for (slong first = 0; first < count; first += BATCH) {
        const slong taken = FLINT_MIN(BATCH, count - first);
        double at[BATCH] = {0};
        double batch_values[BATCH];
        double batch_radii[BATCH];
        for (slong p = 0; p < taken; p++)
            at[p] = double_double_sub(offsets[first + p], start).high / (direction * s->time_unit);
        for (slong i = 0; i < s->count; i++) {
            const segment_term *terms = s->terms + i * (s->order + 2);
            const double tail = terms[s->order + 1].error;
            sample_batch(batch_values, batch_radii, terms, s->order,
                         tail == 0 ? 0 : tail * tail_factor, at);
            for (slong p = 0; p < taken; p++) {
                values[i * stride + first + p] = batch_values[p];
                /* A zero with an error term may be an underflow. */
                const bool doubtful = batch_radii[p] == 0 && (tail != 0 || batch_values[p] != 0);
                radii[i * stride + first + p] = doubtful ? INFINITY : batch_radii[p];
            }
        }
    }
}

/* (a - b) / time_unit, by exact arithmetic only where many bits cancel. */
static double_double difference_in_units(const fmpq_t a, const fmpq_t b, double time_unit)
{
    const double_double whole = double_double_from_rational(a);
    double_double difference = double_double_sub(whole, double_double_from_rational(b));
    if (difference.high < 0x1p-24 * whole.high && !fmpq_equal(a, b)) {
        fmpq_t exact;
        fmpq_init(exact);
        fmpq_sub(exact, a, b);
        difference = double_double_from_rational(exact);
        fmpq_clear(exact);
    }
    return (double_double){difference.high / time_unit, difference.low / time_unit};
}

segment_part segment_part_between(const segment *s, const fmpq_t from, const fmpq_t to)
{
    return (segment_part){s, difference_in_units(from, &s->start, s->time_unit),
                          difference_in_units(to, from, s->time_unit)};
}

/* Of a division in doubles, with room to spare. */
static const double ROUNDING = 0x1p-46;

/* The first of the terms that can be divided in doubles every time. At the argument end + width
 * they bound what they add to all the quotients together. */
ALWAYS_INLINE slong first_rough_term(part_polynomial *p, const double_double *terms, slong order,
                                     double reach, double negligible)
{
    double weight = pow(reach, (double)order);
    const double fall = 1 / reach;
    double rounding = 0;
    for (; order > 0 && weight > 0x1p-900; order--) {
        const double more = rounding + ROUNDING * fabs(terms[order].high) * weight;
        if (!(more <= negligible / 16))
            break;
        rounding = more;
        weight *= fall;
    }
    p->dropped += rounding;
    return order + 1;
}

/* Each division by s - from gives one more term, and its quotient bounds all the later ones. */
VECTORISED static part_polynomial shift_terms(double_double *out, const segment_part *part,
                                              const segment_term *terms, double negligible)
{
    const double end = part->from.high + part->width.high;
    slong order = part->segment->order;
    part_polynomial p = {0, 0, 0};
    double rest = 0; /* a bound on the terms that are still to be found */
    for (slong k = order; k >= 0; k--) {
        out[k] = terms[k].value;
        rest = rest * end + fabs(out[k].high);
        p.noise = p.noise * end + terms[k].error;
    }
    p.noise += terms[order + 1].error;
    for (double weight = pow(end, (double)order); order > 0 && weight > 0x1p-900; order--) {
        const double dropped = p.dropped + fabs(out[order].high) * weight;
        if (!(dropped <= negligible / 2))
            break;
        p.dropped = dropped;
        weight /= end;
    }
    const slong first_rough =
        part->from.high == 0 ? 0
        : ROUNDING * rest <= negligible / 4
            ? order
            : first_rough_term(&p, out, order, end + part->width.high, negligible);
    double_double power = {1, 0};
    do {
        const bool in_doubles = ROUNDING * rest <= negligible / 4;
        p.dropped += in_doubles ? ROUNDING * rest : 0;
        double quotient = 0;
        double_double carried = out[order];
        slong k = order - 1;
        for (const slong last = in_doubles ? p.length : FLINT_MAX(first_rough, p.length); k >= last;
             k--) {
            quotient = quotient * end + fabs(carried.high);
            out[k] = carried =
                (double_double){fma(carried.high, part->from.high, out[k].high), out[k].low};
        }
        for (; k >= p.length; k--) {
            quotient = quotient * end + fabs(carried.high);
            out[k] = carried = double_double_add(out[k], double_double_mul(carried, part->from));
        }
        out[p.length] = double_double_mul(carried, power);
        power = double_double_mul(power, part->width);
        rest = quotient * power.high;
    } while (++p.length <= order && !(rest <= negligible / 4));
    p.dropped += rest;
    return p;
}

part_polynomial segment_part_expand(double_double *out, const segment_part *part, slong output,
                                    double negligible)
{
    enum { PAST_DOUBLES = 4000 }; /* fits an int, and shifts any double out of range */
    const segment *s = part->segment;
    const segment_term *terms = s->terms + output * (s->order + 2);
    if (s->exponents == NULL)
        return shift_terms(out, part, terms, negligible);
    const int shift = (int)FLINT_MAX(FLINT_MIN(s->exponents[output], PAST_DOUBLES), -PAST_DOUBLES);
    const part_polynomial p = shift_terms(out, part, terms, ldexp(negligible, -shift));
    for (slong k = 0; k < p.length; k++)
        out[k] = (double_double){ldexp(out[k].high, shift), ldexp(out[k].low, shift)};
    return (part_polynomial){p.length, ldexp(p.dropped, shift), ldexp(p.noise, shift)};
}
