/* A polynomial has one denominator, so writing it costs a huge gcd for each coefficient. In a long
 * one, neighbours share nearly all of that gcd, and the rest is made of a few small primes.
 *
 * The gain over fmpq_poly_get_coeff_fmpq alone: `varit formula dengue -m rvim -n 9 --exact` runs
 * 1.14e9 instructions, against 2.25e9 (callgrind, one thread). */
#include "support/fractions.h"

#include "support/rational.h"

#include <flint/fmpq_vec.h>

/* Below either, finding the primes costs more than the gcds that it saves. */
enum { LONG_POLYNOMIAL = 24, HUGE_BITS = 4000 };

/* Divides a and b by what they share of the primes of `primes`. `removed` is multiplied by it. */
static void cancel_primes(fmpz_t a, fmpz_t b, fmpz_t removed, const fmpz_t primes)
{
    fmpz_t common;
    fmpz_init_set(common, primes);
    for (;;) {
        fmpz_gcd3(common, common, a, b);
        if (fmpz_is_one(common))
            break;
        fmpz_divexact(a, a, common);
        fmpz_divexact(b, b, common);
        fmpz_mul(removed, removed, common);
        fmpz_mul(common, common, common);
    }
    fmpz_clear(common);
}

/* A small number that has every prime of the denominator. The low powers bring the model's primes,
 * and integration those up to the degree. Returns false if there are others. */
static bool find_primes(fmpz_t primes, const fmpq_poly_t p)
{
    enum { LOW_POWERS = 4 };      /* a prime that they miss only sends us the plain way */
    enum { LEAST_SHRINKING = 4 }; /* in bits, from the denominator to `primes`, for it to pay */
    fmpz_primorial(primes, (ulong)p->length);
    fmpq_t c;
    fmpq_init(c);
    for (slong k = 0; k < LOW_POWERS; k++) {
        fmpq_poly_get_coeff_fmpq(c, p, k);
        fmpz_lcm(primes, primes, fmpq_denref(c));
    }
    fmpz *power = fmpq_numref(c);
    fmpz_mod(power, primes, p->den);
    for (ulong bits = fmpz_bits(p->den); bits > 0 && !fmpz_is_zero(power); bits /= 2) {
        fmpz_mul(power, power, power);
        fmpz_mod(power, power, p->den);
    }
    const bool found =
        fmpz_is_zero(power) && LEAST_SHRINKING * fmpz_bits(primes) < fmpz_bits(p->den);
    fmpq_clear(c);
    return found;
}

/* `c` comes in with the neighbour's denominator, which times `cancelled` is the polynomial's. */
static void reduce_from_neighbour(fmpq_t c, fmpz_t cancelled, const fmpz_t numerator,
                                  const fmpz_t primes)
{
    fmpz_t remainder;
    fmpz_t shared;
    fmpz_init(remainder);
    fmpz_init(shared);
    fmpz_tdiv_qr(fmpq_numref(c), remainder, numerator, cancelled);
    fmpz_gcd(shared, cancelled, remainder);
    fmpz_divexact(remainder, remainder, shared);
    fmpz_divexact(cancelled, cancelled, shared);
    fmpz_mul(fmpq_numref(c), fmpq_numref(c), cancelled);
    fmpz_add(fmpq_numref(c), fmpq_numref(c), remainder);
    fmpz_mul(fmpq_denref(c), fmpq_denref(c), cancelled);
    fmpz_swap(cancelled, shared);
    cancel_primes(fmpq_numref(c), fmpq_denref(c), cancelled, primes);
    fmpz_clear(shared);
    fmpz_clear(remainder);
}

static void add_by_neighbours(text *out, const fmpq_poly_t p, slong first, slong end,
                              const fmpz_t primes)
{
    fmpq_t c;
    fmpz_t cancelled;
    fmpq_init(c);
    fmpz_init_set(cancelled, p->den);
    for (slong k = first; k < end; k++) {
        if (!fmpz_is_zero(p->coeffs + k)) {
            reduce_from_neighbour(c, cancelled, p->coeffs + k, primes);
            text_add_fraction(out, c);
        }
        text_add_byte(out, '\0');
    }
    fmpz_clear(cancelled);
    fmpq_clear(c);
}

static void divide_both(fmpq_t out, const fmpz_t numerator, const fmpz_t denominator,
                        const fmpz_t divisor)
{
    fmpz_divexact(fmpq_numref(out), numerator, divisor);
    fmpz_divexact(fmpq_denref(out), denominator, divisor);
}

/* Beside an exponential, a power cancels most of what the one above it does, so a chain of short
 * gcds leaves little. One full gcd, with the product of the numerators, then finds all the rest. */
static void reduce_together(fmpq *out, const fmpz *numerators, slong count,
                            const fmpz_t denominator)
{
    fmpz_t cancelled;
    fmpz_t rest;
    fmpz_init_set(cancelled, denominator);
    fmpz_init_set_ui(rest, 1);
    for (slong k = count - 1; k >= 0; k--) {
        if (fmpz_is_zero(numerators + k))
            continue;
        const bool is_whole = fmpz_equal(cancelled, denominator);
        fmpz_gcd(cancelled, cancelled, numerators + k);
        divide_both(out + k, numerators + k, denominator, cancelled);
        if (!is_whole) {
            fmpz_mul(rest, rest, fmpq_numref(out + k));
            fmpz_mod(rest, rest, denominator);
        }
    }
    fmpz_gcd(rest, rest, denominator);
    for (fmpq *c = out; c < out + count; c++) {
        fmpz_gcd3(cancelled, rest, fmpq_denref(c), fmpq_numref(c));
        if (!fmpz_is_one(cancelled))
            divide_both(c, fmpq_numref(c), fmpq_denref(c), cancelled);
    }
    fmpz_clear(rest);
    fmpz_clear(cancelled);
}

static void add_together(text *out, const fmpq_poly_t p, slong first, slong end)
{
    const slong count = end - first;
    fmpq *reduced = _fmpq_vec_init(count);
    if (p->length == 1) /* it is in lowest terms */
        divide_both(reduced, p->coeffs, p->den, (fmpz_t){1});
    else if (count < LONG_POLYNOMIAL)
        reduce_together(reduced, p->coeffs + first, count, p->den);
    else
        for (slong k = 0; k < count; k++)
            fmpq_poly_get_coeff_fmpq(reduced + k, p, first + k);
    for (slong k = 0; k < count; k++) {
        if (!fmpq_is_zero(reduced + k))
            text_add_fraction(out, reduced + k);
        text_add_byte(out, '\0');
    }
    _fmpq_vec_clear(reduced, count);
}

void text_add_coefficients(text *out, const fmpq_poly_t p, slong first, slong end)
{
    fmpz_t primes;
    fmpz_init(primes);
    if (end - first >= LONG_POLYNOMIAL && fmpz_bits(p->den) > HUGE_BITS && find_primes(primes, p))
        add_by_neighbours(out, p, first, end, primes);
    else if (first < end)
        add_together(out, p, first, end);
    fmpz_clear(primes);
}
