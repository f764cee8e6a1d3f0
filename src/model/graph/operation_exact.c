#include "model/graph/operation.h"

#include "support/bounds.h"
#include "support/rational.h"

static exact_outcome whole(fmpq_t out, slong value)
{
    fmpq_set_si(out, value, 1);
    return EXACT_RATIONAL;
}

static exact_outcome copy(fmpq_t out, const fmpq_t value)
{
    fmpq_set(out, value);
    return EXACT_RATIONAL;
}

static bool take_root(fmpz_t root, const fmpz_t positive, slong degree)
{
    fmpz_t back;
    fmpz_init(back);
    fmpz_root(root, positive, degree);
    fmpz_pow_ui(back, root, (ulong)degree);
    const bool exact = fmpz_equal(back, positive);
    fmpz_clear(back);
    return exact;
}

static exact_outcome power(fmpq_t out, const fmpq_t base, const fmpq_t exponent)
{
    if (fmpq_is_zero(exponent) || fmpq_is_one(base))
        return whole(out, 1);
    if (fmpq_is_zero(base))
        return fmpq_sgn(exponent) > 0 ? whole(out, 0) : EXACT_DIVISION_BY_ZERO;
    fmpq_set(out, base);
    if (!fmpz_is_one(fmpq_denref(exponent))) {
        if (fmpq_sgn(base) < 0)
            return EXACT_OUT_OF_DOMAIN;
        if (fmpz_cmp_si(fmpq_denref(exponent), rational_bits(base)) > 0)
            return EXACT_IRRATIONAL;
        const slong degree = fmpz_get_si(fmpq_denref(exponent));
        if (!take_root(fmpq_numref(out), fmpq_numref(base), degree) ||
            !take_root(fmpq_denref(out), fmpq_denref(base), degree))
            return EXACT_IRRATIONAL;
    }
    if (fmpz_bits(fmpq_numref(exponent)) > 32 ||
        FLINT_ABS(*fmpq_numref(exponent)) * (rational_bits(out) - 2) > MAX_CONSTANT_BITS)
        return EXACT_TOO_LARGE;
    fmpq_pow_si(out, out, fmpz_get_si(fmpq_numref(exponent)));
    return EXACT_RATIONAL;
}

static exact_outcome common_logarithm(fmpq_t out, const fmpq_t a)
{
    const slong guess =
        (slong)fmpz_sizeinbase(fmpq_numref(a), 10) - (slong)fmpz_sizeinbase(fmpq_denref(a), 10);
    for (slong exponent = guess - 1; exponent <= guess + 1; exponent++) {
        rational_power_of_ten(out, exponent);
        if (fmpq_equal(out, a))
            return whole(out, exponent);
    }
    return EXACT_IRRATIONAL;
}

static exact_outcome modulo(fmpq_t out, const fmpq_t a, const fmpq_t b)
{
    if (fmpq_is_zero(b))
        return EXACT_DIVISION_BY_ZERO;
    fmpq_div(out, a, b);
    fmpz_tdiv_q(fmpq_numref(out), fmpq_numref(out), fmpq_denref(out));
    fmpz_one(fmpq_denref(out));
    fmpq_mul(out, out, b);
    fmpq_sub(out, a, out);
    if (fmpq_sgn(out) < 0)
        fmpq_add(out, out, b);
    return EXACT_RATIONAL;
}

static exact_outcome transcendental(fmpq_t out, operation op, const fmpq_t a, const fmpq_t b)
{
    const bool above_one = fmpz_cmpabs(fmpq_numref(a), fmpq_denref(a)) > 0;
    if (((op == OP_LOG || op == OP_LOG10) && fmpq_sgn(a) <= 0) ||
        ((op == OP_ASIN || op == OP_ACOS) && above_one))
        return EXACT_OUT_OF_DOMAIN;
    switch (op) {
    case OP_LOG10: return common_logarithm(out, a);
    case OP_LOG:
    case OP_ACOS: return fmpq_is_one(a) ? whole(out, 0) : EXACT_IRRATIONAL;
    case OP_EXP:
    case OP_COS:
    case OP_SECH_SQUARED:
    case OP_EXPREL:
    case OP_SINC:
    case OP_COSH: return fmpq_is_zero(a) ? whole(out, 1) : EXACT_IRRATIONAL;
    case OP_ATAN2: return fmpq_is_zero(a) && fmpq_sgn(b) >= 0 ? whole(out, 0) : EXACT_IRRATIONAL;
    default: return fmpq_is_zero(a) ? whole(out, 0) : EXACT_IRRATIONAL;
    }
}

static exact_outcome piecewise(fmpq_t out, operation op, const fmpq_t a, const fmpq_t b,
                               const fmpq_t c)
{
    switch (op) {
    case OP_ABS: fmpq_abs(out, a); return EXACT_RATIONAL;
    case OP_NEARNESS:
    case OP_SIGN: return whole(out, fmpq_sgn(a));
    case OP_HEAV: return whole(out, fmpq_sgn(a) >= 0);
    case OP_CELL:
    case OP_FLOOR:
        fmpz_fdiv_q(fmpq_numref(out), fmpq_numref(a), fmpq_denref(a));
        fmpz_one(fmpq_denref(out));
        if (op == OP_CELL) {
            fmpq_mul_2exp(out, out, 1);
            fmpq_add_si(out, out, !fmpz_is_one(fmpq_denref(a)));
        }
        return EXACT_RATIONAL;
    case OP_NOT: return whole(out, fmpq_is_zero(a));
    case OP_MIN: return copy(out, fmpq_cmp(a, b) < 0 ? a : b);
    case OP_MAX: return copy(out, fmpq_cmp(a, b) > 0 ? a : b);
    case OP_MOD: return modulo(out, a, b);
    case OP_AND: return whole(out, !fmpq_is_zero(a) && !fmpq_is_zero(b));
    case OP_OR: return whole(out, !fmpq_is_zero(a) || !fmpq_is_zero(b));
    case OP_IF: return copy(out, fmpq_is_zero(a) ? c : b);
    default: return whole(out, comparison_holds(op, fmpq_cmp(a, b)));
    }
}

exact_outcome operation_exact(fmpq_t out, operation op, const fmpq_t a, const fmpq_t b,
                              const fmpq_t c)
{
    const fmpq_t half = {{1, 2}};
    switch (op) {
    case OP_PI:
    case OP_SYMBOL: return EXACT_IRRATIONAL;
    case OP_ADD: fmpq_add(out, a, b); return EXACT_RATIONAL;
    case OP_SUB: fmpq_sub(out, a, b); return EXACT_RATIONAL;
    case OP_MUL: fmpq_mul(out, a, b); return EXACT_RATIONAL;
    case OP_NEG: fmpq_neg(out, a); return EXACT_RATIONAL;
    case OP_DIV:
        if (fmpq_is_zero(b))
            return EXACT_DIVISION_BY_ZERO;
        fmpq_div(out, a, b);
        return EXACT_RATIONAL;
    case OP_POW: return power(out, a, b);
    case OP_SQRT: return power(out, a, half);
    default:
        return OPERATIONS[op].smooth ? transcendental(out, op, a, b) : piecewise(out, op, a, b, c);
    }
}
