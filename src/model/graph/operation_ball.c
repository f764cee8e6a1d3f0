#include "model/graph/operation.h"

enum { SIGN_UNKNOWN = 2 };

static int sure_sign(const arb_t a)
{
    if (arb_is_zero(a))
        return 0;
    return arb_is_positive(a) ? 1 : arb_is_negative(a) ? -1 : SIGN_UNKNOWN;
}

static void set_truth(arb_t out, bool known, bool truth)
{
    if (known)
        arb_set_si(out, truth);
    else
        arb_unit_interval(out);
}

static void modulo(arb_t out, const arb_t a, const arb_t b, slong prec)
{
    arb_t size;
    arb_init(size);
    arb_abs(size, b);
    arb_div(out, a, size, prec);
    (arb_is_nonnegative(a) ? arb_floor : arb_ceil)(out, out, prec);
    arb_mul(out, out, size, prec);
    arb_sub(out, a, out, prec);
    const int sign = sure_sign(out);
    if (sign == SIGN_UNKNOWN)
        arb_add_error(out, b);
    else if (sign < 0)
        arb_add(out, out, b, prec);
    arb_clear(size);
}

static void choose(arb_t out, const arb_t condition, const arb_t yes, const arb_t no, slong prec)
{
    const int sign = sure_sign(condition);
    if (!arb_is_finite(condition))
        arb_indeterminate(out);
    else if (sign == SIGN_UNKNOWN)
        arb_union(out, yes, no, prec);
    else
        arb_set(out, sign != 0 ? yes : no);
}

static void connect(arb_t out, operation op, const arb_t a, const arb_t b)
{
    const int left = sure_sign(a);
    const int right = sure_sign(b);
    const bool known = left != SIGN_UNKNOWN && right != SIGN_UNKNOWN;
    if (op == OP_AND)
        set_truth(out, known || left == 0 || right == 0, left != 0 && right != 0);
    else
        set_truth(out, known || FLINT_ABS(left) == 1 || FLINT_ABS(right) == 1,
                  left != 0 || right != 0);
}

static void cell(arb_t out, const arb_t a, slong prec)
{
    arb_t ceiling;
    arb_init(ceiling);
    arb_ceil(ceiling, a, prec);
    arb_floor(out, a, prec);
    arb_add(out, out, ceiling, prec);
    arb_clear(ceiling);
}

static void piecewise(arb_t out, operation op, const arb_t a, const arb_t b, slong prec)
{
    switch (op) {
    case OP_ABS: arb_abs(out, a); break;
    case OP_NEARNESS:
    case OP_SIGN: arb_sgn(out, a); break;
    case OP_HEAV: set_truth(out, sure_sign(a) != SIGN_UNKNOWN, sure_sign(a) >= 0); break;
    case OP_FLOOR: arb_floor(out, a, prec); break;
    case OP_CELL: cell(out, a, prec); break;
    case OP_NOT: set_truth(out, sure_sign(a) != SIGN_UNKNOWN, sure_sign(a) == 0); break;
    case OP_MIN: arb_min(out, a, b, prec); break;
    case OP_MAX: arb_max(out, a, b, prec); break;
    case OP_MOD: modulo(out, a, b, prec); break;
    case OP_AND:
    case OP_OR: connect(out, op, a, b); break;
    default:
        arb_sub(out, a, b, prec);
        set_truth(out, sure_sign(out) != SIGN_UNKNOWN, comparison_holds(op, sure_sign(out)));
    }
}

static void power(arb_t out, const arb_t a, const arb_t b, slong prec)
{
    if (!arb_contains_zero(a) || !arb_is_nonnegative(a) || !arb_is_positive(b)) {
        arb_pow(out, a, b, prec);
        return;
    }
    arb_get_ubound_arf(arb_midref(out), a, prec);
    mag_zero(arb_radref(out));
    if (!arb_is_zero(out))
        arb_pow(out, out, b, prec);
    arb_get_mag(arb_radref(out), out);
    arf_zero(arb_midref(out));
}

/* Near zero, 1 + a/2 with the rest of the series, which is below a^2 e^|a|. */
static void exprel(arb_t out, const arb_t a, slong prec)
{
    mag_t size;
    mag_t rest;
    mag_init(size);
    mag_init(rest);
    arb_get_mag(size, a);
    mag_mul(rest, size, size);
    if (arb_contains_zero(a) || mag_cmp(rest, arb_radref(a)) < 0) {
        mag_exp(size, size);
        mag_mul(rest, rest, size);
        arb_mul_2exp_si(out, a, -1);
        arb_add_ui(out, out, 1, prec);
        arb_add_error_mag(out, rest);
    } else {
        arb_expm1(out, a, prec);
        arb_div(out, out, a, prec);
    }
    mag_clear(size);
    mag_clear(rest);
}

static bool is_never_negative(operation op, const arb_t a, const arb_t b)
{
    switch (op) {
    case OP_ABS:
    case OP_SQRT: return true;
    case OP_MAX: return arb_is_nonnegative(a) || arb_is_nonnegative(b);
    case OP_POW:
        return arb_is_nonnegative(a) || (arb_is_exact(b) && arf_is_int_2exp_si(arb_midref(b), 1));
    case OP_MUL:
    case OP_ADD:
    case OP_DIV:
    case OP_MIN: return arb_is_nonnegative(a) && arb_is_nonnegative(b);
    default: return false;
    }
}

/* exp(-1/sqrt(p)) for the primes p. By Lindemann and Weierstrass no polynomial relates these, so a
 * zero among them is one for all values. */
static void general_value(arb_t out, const arb_t index, slong prec)
{
    arb_rsqrt_ui(out, n_nth_prime((ulong)arf_get_si(arb_midref(index), ARF_RND_NEAR) + 1), prec);
    arb_neg(out, out);
    arb_exp(out, out, prec);
}

void operation_ball(arb_t out, operation op, const arb_t a, const arb_t b, const arb_t c,
                    slong prec)
{
    if (op == OP_IF) {
        choose(out, a, b, c, prec);
        return;
    }
    /* Arb would answer sin(undefined) with [-1, 1]. */
    const int operands = OPERATIONS[op].operands;
    if ((operands > 0 && !arb_is_finite(a)) || (operands > 1 && !arb_is_finite(b))) {
        arb_indeterminate(out);
        return;
    }
    switch (op) {
    case OP_PI: arb_const_pi(out, prec); break;
    case OP_SYMBOL: general_value(out, a, prec); break;
    case OP_ADD: arb_add(out, a, b, prec); break;
    case OP_SUB: arb_sub(out, a, b, prec); break;
    case OP_MUL: arb_mul(out, a, b, prec); break;
    case OP_DIV: arb_div(out, a, b, prec); break;
    case OP_POW: power(out, a, b, prec); break;
    case OP_NEG: arb_neg(out, a); break;
    case OP_SQRT: arb_sqrt(out, a, prec); break;
    case OP_EXP: arb_exp(out, a, prec); break;
    case OP_LOG: arb_log(out, a, prec); break;
    case OP_LOG10: arb_log_base_ui(out, a, 10, prec); break;
    case OP_SIN: arb_sin(out, a, prec); break;
    case OP_COS: arb_cos(out, a, prec); break;
    case OP_TAN: arb_tan(out, a, prec); break;
    case OP_ASIN: arb_asin(out, a, prec); break;
    case OP_ACOS: arb_acos(out, a, prec); break;
    case OP_ATAN: arb_atan(out, a, prec); break;
    case OP_ATAN2: arb_atan2(out, a, b, prec); break;
    case OP_SINH: arb_sinh(out, a, prec); break;
    case OP_COSH: arb_cosh(out, a, prec); break;
    case OP_TANH: arb_tanh(out, a, prec); break;
    case OP_SECH_SQUARED:
        arb_sech(out, a, prec);
        arb_sqr(out, out, prec);
        break;
    case OP_EXPREL: exprel(out, a, prec); break;
    case OP_SINC: arb_sinc(out, a, prec); break;
    default: piecewise(out, op, a, b, prec);
    }
    /* So that a root of it has a value. */
    if (arb_is_finite(out) && arb_contains_negative(out) && is_never_negative(op, a, b))
        arb_nonnegative_part(out, out);
}
