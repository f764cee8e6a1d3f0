#include "numeric/switching/condition.h"

#include "numeric/switching/descent.h"
#include "support/decimal.h"

/* In units of the estimated error. The band is from -1 to its top. A step ends well inside or well
 * outside it, since the next expansion estimates the error anew. */
enum { BAND_TOP = 4, ENTRY = 2, CROSSING = -3, ESCAPE = 9 };
/* A value this few bits outside the band has only just left it. One further out has jumped. */
enum { JUST_OUT_BITS = 10 };

static bool is_exact_zero(const kernel *k, slong slot, slong power)
{
    return k->methods->log2_size(k, slot, power) == -INFINITY &&
           k->methods->log2_error(k, slot, power) == -INFINITY;
}

/* Whether the slope is definite, and nearly constant while the slot is near the band. */
static bool is_transversal(const kernel *k, slong slot, double value)
{
    enum { MARGIN_BITS = 4 }; /* the error and each higher term may change the slope by 1/16 */
    const double slope = k->order > 1 ? k->methods->log2_size(k, slot, 1) : -INFINITY;
    const double passage = fmax(value, k->methods->log2_error(k, slot, 0) + MARGIN_BITS) - slope;
    bool steady = isfinite(slope) && k->methods->log2_error(k, slot, 1) < slope - MARGIN_BITS;
    for (slong p = 2; steady && p < k->order; p++)
        steady = k->methods->log2_size(k, slot, p) + (double)(p - 1) * passage + log2((double)p) <
                 slope - MARGIN_BITS;
    return steady;
}

sign_reading read_sign(const kernel *k, slong slot, int side, bool arrived)
{
    sign_reading r = {.slot = slot, .side = side, .status = SIGN_VANISHES};
    r.lead = arrived && k->methods->log2_size(k, slot, 0) <=
                            k->methods->log2_error(k, slot, 0) + JUST_OUT_BITS + 2;
    while (r.lead < k->order && is_exact_zero(k, slot, r.lead))
        r.lead++;
    if (r.lead >= k->order)
        return r;
    arb_t term;
    arb_init(term);
    k->methods->read(k, term, slot, r.lead, 0);
    const double log2_size = ball_log2(term);
    const double bits_out = log2_size - k->methods->log2_error(k, slot, r.lead);
    r.sign = arf_sgn(arb_midref(term));
    arb_clear(term);
    if (log2_size == INFINITY || isnan(bits_out))
        r.status = SIGN_UNDEFINED;
    else if (r.sign == side && side != 0)
        r.status = bits_out > log2(BAND_TOP) ? SIGN_HOLDS : SIGN_IN_BAND;
    else
        r.status = bits_out > 0 ? SIGN_FAILS : SIGN_IN_BAND;
    r.transversal = r.lead == 0 && (r.status == SIGN_IN_BAND || r.status == SIGN_FAILS) &&
                    bits_out <= JUST_OUT_BITS && is_transversal(k, slot, log2_size);
    if (r.status == SIGN_FAILS && r.transversal)
        r.status = SIGN_CROSSED;
    return r;
}

/* log2 of the largest error of a term over the step. */
static double log2_error_over_step(const kernel *k, slong slot, double s)
{
    const double length = log2(s);
    double error = k->methods->log2_error(k, slot, 0);
    for (slong p = 1; p < k->order; p++)
        error = fmax(error, k->methods->log2_error(k, slot, p) + (double)p * length);
    return error;
}

static bool stays_clear(const kernel *k, const sign_reading *r, double s)
{
    return r->status == SIGN_HOLDS &&
           k->methods->bounds(k, r->slot).log2_clearance >
               log2_error_over_step(k, r->slot, s) + log2((double)(BAND_TOP * k->order));
}

double sign_excess_bits(const kernel *k, const sign_reading *r, double s)
{
    const slot_bounds bounds = k->methods->bounds(k, r->slot);
    if (bounds.log2_remainder == -INFINITY || stays_clear(k, r, s))
        return -INFINITY;
    const double least =
        r->status == SIGN_HOLDS ? k->log2_least_tolerance : k->log2_emerging_tolerance;
    const double excess_bits =
        bounds.log2_remainder - fmax(log2_error_over_step(k, r->slot, s), least);
    return isnan(excess_bits) ? INFINITY : excess_bits;
}

bool sign_is_open(const kernel *k, const sign_reading *r)
{
    return r->status == SIGN_IN_BAND || (r->status == SIGN_VANISHES &&
                                         k->methods->bounds(k, r->slot).log2_remainder > -INFINITY);
}

/* Shortens `end` to where sign * slot comes down to `height` errors. */
static bool cut_at_height(arf_t end, const kernel *k, const sign_reading *r, double s, int sign,
                          slong height)
{
    const slong length = k->order + 1 - r->lead;
    const slong prec = k->bits + FLINT_BITS;
    arb_ptr terms = balls_new(length + 1);
    arf_struct *scratch = arb_midref(terms + length);
    for (slong p = r->lead; p <= k->order; p++) {
        arb_ptr term = terms + p - r->lead;
        if (p < k->order)
            k->methods->read(k, term, r->slot, p, 0);
        arb_mul_si(term, term, sign, prec);
        mag_set_log2(arb_radref(term),
                     p < k->order
                         ? k->methods->log2_error(k, r->slot, p)
                         : k->methods->bounds(k, r->slot).log2_remainder - (double)p * log2(s));
        arf_set_mag(scratch, arb_radref(term));
        arf_submul_si(arb_midref(term), scratch, height, prec, ARF_RND_NEAR);
    }
    const bool found = first_descent(scratch, terms, length, end, prec);
    if (found)
        arf_set(end, scratch);
    balls_free(terms, length + 1);
    return found;
}

bool cut_at_change(fmpq_t extent, const kernel *k, const sign_reading *r, double s, bool minds_band)
{
    if (r->status == SIGN_VANISHES || stays_clear(k, r, s))
        return false;
    arf_t end;
    arf_init(end);
    arf_set_fmpq(end, extent, k->bits + FLINT_BITS, ARF_RND_DOWN);
    const int sign = r->side != 0 ? r->side : 1;
    bool found =
        cut_at_height(end, k, r, s, sign, r->status == SIGN_HOLDS && minds_band ? ENTRY : CROSSING);
    if (r->side == 0 || (r->status == SIGN_IN_BAND && minds_band))
        found |= cut_at_height(end, k, r, s, -sign, r->side == 0 ? CROSSING : -ESCAPE);
    if (found)
        arf_get_fmpq(extent, end);
    arf_clear(end);
    return found;
}
