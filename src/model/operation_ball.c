#include "model/operation.h"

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

static void piecewise(arb_t out, operation op, const arb_t a, const arb_t b, slong prec)
{
    switch (op) {
    case OP_ABS: arb_abs(out, a); break;
    case OP_SIGN: arb_sgn(out, a); break;
    case OP_HEAV: set_truth(out, sure_sign(a) != SIGN_UNKNOWN, sure_sign(a) >= 0); break;
    case OP_FLOOR: arb_floor(out, a, prec); break;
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
    if (arb_is_zero(a) && arb_is_positive(b))
        arb_zero(out);
    else
        arb_pow(out, a, b, prec);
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
    default: piecewise(out, op, a, b, prec);
    }
}
