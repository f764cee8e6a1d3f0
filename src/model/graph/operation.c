#include "model/graph/operation.h"

#include <math.h>

#define OPERATION_ROW(name, spelling, operands, smooth) {spelling, operands, smooth},
const operation_info OPERATIONS[OPERATION_COUNT] = {OPERATION_LIST(OPERATION_ROW)};

bool comparison_holds(operation op, int sign)
{
    switch (op) {
    case OP_LESS: return sign < 0;
    case OP_LESS_EQUAL: return sign <= 0;
    case OP_GREATER: return sign > 0;
    case OP_GREATER_EQUAL: return sign >= 0;
    case OP_EQUAL: return sign == 0;
    default: return sign != 0;
    }
}

static double piecewise_double(operation op, double a, double b)
{
    if (isnan(a) || (OPERATIONS[op].operands == 2 && isnan(b)))
        return NAN;
    switch (op) {
    case OP_ABS: return fabs(a);
    case OP_NEARNESS:
    case OP_SIGN: return (a > 0) - (a < 0);
    case OP_HEAV: return a >= 0;
    case OP_FLOOR: return floor(a);
    case OP_CELL: return floor(a) + ceil(a);
    case OP_NOT: return a == 0;
    case OP_MIN: return fmin(a, b);
    case OP_MAX: return fmax(a, b);
    case OP_MOD: return fmod(a, b) < 0 ? fmod(a, b) + b : fmod(a, b); /* as XPPAUT has it */
    case OP_AND: return a != 0 && b != 0;
    case OP_OR: return a != 0 || b != 0;
    default: return comparison_holds(op, (a > b) - (a < b));
    }
}

double operation_double(operation op, double a, double b, double c)
{
    switch (op) {
    case OP_ADD: return a + b;
    case OP_SUB: return a - b;
    case OP_MUL: return a * b;
    case OP_DIV: return a / b;
    case OP_POW: return b == 2 ? a * a : pow(a, b);
    case OP_NEG: return -a;
    case OP_SQRT: return sqrt(a);
    case OP_EXP: return exp(a);
    case OP_LOG: return log(a);
    case OP_LOG10: return log10(a);
    case OP_SIN: return sin(a);
    case OP_COS: return cos(a);
    case OP_TAN: return tan(a);
    case OP_ASIN: return asin(a);
    case OP_ACOS: return acos(a);
    case OP_ATAN: return atan(a);
    case OP_ATAN2: return atan2(a, b);
    case OP_SINH: return sinh(a);
    case OP_COSH: return cosh(a);
    case OP_TANH: return tanh(a);
    case OP_SECH_SQUARED: return 1 / (cosh(a) * cosh(a));
    case OP_EXPREL: return a != 0 ? expm1(a) / a : 1;
    case OP_SINC: return a != 0 ? sin(a) / a : 1;
    case OP_IF: return isnan(a) ? a : a != 0 ? b : c;
    default: return piecewise_double(op, a, b);
    }
}
