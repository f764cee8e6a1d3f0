/* A polynomial has one denominator, so writing it costs a huge gcd for each coefficient. In a long
 * one, neighbours share nearly all of that gcd, and the rest is made of a few small primes.
 *
 * The gain over fmpq_poly_get_coeff_fmpq alone: `varit formula dengue -m rvim -n 9 --exact` runs
 * 1.14e9 instructions, against 2.25e9 (callgrind, one thread). */
#include "support/fractions.h"

#include "support/rational.h"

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

/* A divisor of the denominator with all that any of these numerators shares with it. That takes one
 * full gcd, with their product, and leaves each numerator a smaller one. */
static void find_shared(fmpz_t shared, const fmpq_poly_t p, slong first, slong end)
{
    fmpz_one(shared);
    if (p->length == 1)
        return;
    for (slong k = first; k < end; k++)
        if (!fmpz_is_zero(p->coeffs + k)) {
            fmpz_mul(shared, shared, p->coeffs + k);
            fmpz_mod(shared, shared, p->den);
        }
    fmpz_gcd(shared, shared, p->den);
}

static void reduce_by_shared(fmpq_t c, const fmpq_poly_t p, slong power, const fmpz_t shared)
{
    fmpz_gcd(fmpq_denref(c), p->coeffs + power, shared);
    fmpz_divexact(fmpq_numref(c), p->coeffs + power, fmpq_denref(c));
    fmpz_divexact(fmpq_denref(c), p->den, fmpq_denref(c));
}

void text_add_coefficients(text *out, const fmpq_poly_t p, slong first, slong end)
{
    fmpq_t c;
    fmpz_t primes;
    fmpz_t cancelled;
    fmpq_init(c);
    fmpz_init(primes);
    fmpz_init_set(cancelled, p->den);
    const bool by_neighbours =
        end - first >= LONG_POLYNOMIAL && fmpz_bits(p->den) > HUGE_BITS && find_primes(primes, p);
    if (!by_neighbours && end - first < LONG_POLYNOMIAL)
        find_shared(cancelled, p, first, end);
    for (slong k = first; k < end; k++) {
        if (!fmpz_is_zero(p->coeffs + k)) {
            if (by_neighbours)
                reduce_from_neighbour(c, cancelled, p->coeffs + k, primes);
            else
                reduce_by_shared(c, p, k, cancelled);
            text_add_fraction(out, c);
        }
        text_add_byte(out, '\0');
    }
    fmpz_clear(cancelled);
    fmpz_clear(primes);
    fmpq_clear(c);
}
