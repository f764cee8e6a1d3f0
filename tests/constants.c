/* The tests' true values. It uses MPFR alone, and so shares no parser or arithmetic with varit. */
#include "helpers.h"

#include <ctype.h>

/* The difference between a run at each precision shows what cancellation has cost. */
enum { COARSE_BITS = 2100, FINE_BITS = 2400 };

typedef struct {
    const char *whole, *next;
    mpfr_prec_t bits;
} reader;

typedef int (*unary)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
typedef int (*binary)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

static const struct {
    const char *opening;
    unary of_one;
    binary of_two;
} FUNCTIONS[] = {
    {"(", mpfr_set, NULL},        {"sqrt(", mpfr_sqrt, NULL},      {"exp(", mpfr_exp, NULL},
    {"log(", mpfr_log, NULL},     {"ln(", mpfr_log, NULL},         {"log10(", mpfr_log10, NULL},
    {"sin(", mpfr_sin, NULL},     {"cos(", mpfr_cos, NULL},        {"tan(", mpfr_tan, NULL},
    {"asin(", mpfr_asin, NULL},   {"acos(", mpfr_acos, NULL},      {"atan(", mpfr_atan, NULL},
    {"sinh(", mpfr_sinh, NULL},   {"cosh(", mpfr_cosh, NULL},      {"tanh(", mpfr_tanh, NULL},
    {"abs(", mpfr_abs, NULL},     {"flr(", mpfr_rint_floor, NULL}, {"erf(", mpfr_erf, NULL},
    {"gamma(", mpfr_gamma, NULL}, {"atan2(", NULL, mpfr_atan2},    {"min(", NULL, mpfr_min},
    {"max(", NULL, mpfr_max}};

static bool take(reader *r, const char *word)
{
    r->next += strspn(r->next, " ");
    const bool found = strncmp(r->next, word, strlen(word)) == 0;
    r->next += found ? strlen(word) : 0;
    return found;
}

static void require(const reader *r, bool condition)
{
    if (!condition)
        fail_msg("cannot read the constant '%s' at '%s'", r->whole, r->next);
}

static void read_sum(mpfr_t out, reader *r);

static void combine(mpfr_t out, reader *r, binary operation_of, void (*read)(mpfr_t, reader *))
{
    mpfr_t right;
    mpfr_init2(right, r->bits);
    read(right, r);
    operation_of(out, out, right, MPFR_RNDN);
    mpfr_clear(right);
}

static void read_atom(mpfr_t out, reader *r)
{
    for (slong i = 0; i < COUNT_OF(FUNCTIONS); i++) {
        if (!take(r, FUNCTIONS[i].opening))
            continue;
        read_sum(out, r);
        if (FUNCTIONS[i].of_one != NULL) {
            FUNCTIONS[i].of_one(out, out, MPFR_RNDN);
        } else {
            require(r, take(r, ","));
            combine(out, r, FUNCTIONS[i].of_two, read_sum);
        }
        require(r, take(r, ")"));
        return;
    }
    if (take(r, "pi")) {
        mpfr_const_pi(out, MPFR_RNDN);
        return;
    }
    require(r, isdigit((unsigned char)*r->next) || *r->next == '.');
    char *end = NULL;
    mpfr_strtofr(out, r->next, &end, 10, MPFR_RNDN);
    r->next = end;
}

/* -a^b is -(a^b). */
static void read_factor(mpfr_t out, reader *r)
{
    if (take(r, "-")) {
        read_factor(out, r);
        mpfr_neg(out, out, MPFR_RNDN);
        return;
    }
    take(r, "+");
    read_atom(out, r);
    if (take(r, "^") || take(r, "**"))
        combine(out, r, mpfr_pow, read_factor);
}

static void read_product(mpfr_t out, reader *r)
{
    read_factor(out, r);
    while (take(r, "*") || take(r, "/"))
        combine(out, r, r->next[-1] == '*' ? mpfr_mul : mpfr_div, read_factor);
}

static void read_sum(mpfr_t out, reader *r)
{
    read_product(out, r);
    while (take(r, "+") || take(r, "-"))
        combine(out, r, r->next[-1] == '+' ? mpfr_add : mpfr_sub, read_product);
}

static void evaluate(mpfr_t out, const char *expression, mpfr_prec_t bits)
{
    reader r = {expression, expression, bits};
    mpfr_init2(out, bits);
    read_sum(out, &r);
    require(&r, *r.next == '\0' && mpfr_number_p(out));
}

void constant_value(arb_t value, const char *expression)
{
    const mpfr_exp_t range[] = {mpfr_get_emin(), mpfr_get_emax()};
    mpfr_set_emin(mpfr_get_emin_min());
    mpfr_set_emax(mpfr_get_emax_max());
    mpfr_t coarse;
    mpfr_t fine;
    evaluate(coarse, expression, COARSE_BITS);
    evaluate(fine, expression, FINE_BITS);
    mpfr_sub(coarse, coarse, fine, MPFR_RNDA);
    arf_set_mpfr(arb_midref(value), coarse);
    arf_get_mag(arb_radref(value), arb_midref(value));
    mag_mul_2exp_si(arb_radref(value), arb_radref(value), 1);
    arf_set_mpfr(arb_midref(value), fine);
    mpfr_clear(coarse);
    mpfr_clear(fine);
    mpfr_set_emin(range[0]);
    mpfr_set_emax(range[1]);
}

void value_at(arb_t value, const char *expression, const char *time)
{
    text filled = {0};
    for (const char *c = expression; *c != '\0'; c++)
        if (*c == 'T')
            text_format(&filled, "(%s)", time);
        else
            text_add_byte(&filled, *c);
    constant_value(value, text_string(&filled));
    text_clear(&filled);
}
