#include "methods/symbolic/symbol_space.h"

#include "support/decimal.h"

#include <math.h>

void symbol_space_open(symbol_space *s, const varit_model *model, const graph *g, job *j)
{
    *s = (symbol_space){.model = model, .job = j, .constant_count = g->count};
    slong exponent = 0;
    for (node_id id = 0; id < g->count; id++) {
        const operation op = g->nodes[id].op;
        const bool is_expanded =
            graph_whole_power(g, id, &exponent) && FLINT_ABS(exponent) <= MAX_EXPONENT;
        s->atom_room +=
            op >= OP_PI && op != OP_SYMBOL && !operation_is_arithmetic(op) && !is_expanded;
    }
    fmpz_mpoly_ctx_init(s->field.ctx, free_variable(s) + 1, ORD_DEGLEX);
    s->atoms = NEW(atom, s->atom_room);
    s->field.constants = fractions_new(g->count, &s->field);
    s->is_known = NEW(bool, g->count);
}

void symbol_space_clear(symbol_space *s)
{
    if (s->model == NULL)
        return;
    for (slong k = 0; k < s->atom_count; k++)
        fractions_free(s->atoms[k].operands, 2, &s->field);
    fractions_free(s->field.constants, s->constant_count, &s->field);
    fractions_free(s->field.generators, s->generator_count, &s->field);
    fmpz_mpoly_ctx_clear(s->field.ctx);
    flint_free(s->atoms);
    flint_free(s->is_known);
    *s = (symbol_space){0};
}

void symbol_space_serve(expoly_ctx *ctx, const symbol_space *s)
{
    ctx->symbols = &s->field;
    for (slong k = 0; k < s->generator_count; k++)
        expoly_ctx_add_fraction(ctx);
}

bool symbol_space_charge(symbol_space *s, slong left, slong right)
{
    s->work += fraction_product_work((double)left, (double)right);
    return job_allow_work(s->job, s->work, "the formula") && job_progress(s->job, 0);
}

static bool as_rational(fmpq_t out, const fraction *x, const fmpz_mpoly_ctx_t ctx)
{
    if (!fmpz_mpoly_q_is_fmpq(x, ctx))
        return false;
    fmpz_mpoly_get_fmpz(fmpq_numref(out), &x->num, ctx);
    fmpz_mpoly_get_fmpz(fmpq_denref(out), &x->den, ctx);
    return true;
}

static void set_atom(fraction *out, symbol_space *s, operation op, const fraction *a,
                     const fraction *b)
{
    const fraction *operands[2] = {a, b};
    const int count = FLINT_MIN(OPERATIONS[op].operands, 2);
    slong place = 0;
    for (; place < s->atom_count; place++) {
        bool same = s->atoms[place].op == op;
        for (int k = 0; same && k < count; k++)
            same = fmpz_mpoly_q_equal(s->atoms[place].operands + k, operands[k], s->field.ctx);
        if (same)
            break;
    }
    if (place == s->atom_count) {
        s->atoms[s->atom_count++] = (atom){op, fractions_new(2, &s->field)};
        for (int k = 0; k < count; k++)
            fmpz_mpoly_q_set(s->atoms[place].operands + k, operands[k], s->field.ctx);
    }
    fmpz_mpoly_q_gen(out, s->model->symbol_count + place, s->field.ctx);
}

static bool refuse_zero_divisor(const symbol_space *s)
{
    return job_fail(s->job, VARIT_BAD_INPUT,
                    "a term has no value at the start, for any values of the symbols (a division "
                    "by zero?)");
}

static bool multiply(fraction *out, symbol_space *s, const fraction *a, const fraction *b)
{
    const bool ok = symbol_space_charge(s, fraction_size(a), fraction_size(b));
    if (ok)
        fmpz_mpoly_q_mul(out, a, b, s->field.ctx);
    return ok;
}

/* A bound on the monomials of a power: by the choices of its terms, and by its degrees. */
static double size_of_power(const fmpz_mpoly_t p, double exponent, const symbol_space *s)
{
    double choices = 1;
    double degrees = 1;
    for (slong k = 1; k < p->length; k++)
        choices *= (exponent + (double)k) / (double)k;
    for (slong v = 0; v < free_variable(s); v++)
        degrees *= exponent * (double)FLINT_MAX(fmpz_mpoly_degree_si(p, v, s->field.ctx), 0) + 1;
    return fmin(fmin(choices, degrees), (double)INT32_MAX);
}

static bool raise_to(fraction *out, symbol_space *s, const fraction *base, slong exponent)
{
    if (exponent < 0 && fmpz_mpoly_q_is_zero(base, s->field.ctx))
        return refuse_zero_divisor(s);
    const double times = fabs((double)exponent);
    const double size = size_of_power(&base->num, times, s) + size_of_power(&base->den, times, s);
    if (size > s->job->max_terms)
        return job_fail(
            s->job, VARIT_OVER_LIMIT,
            "a power with up to %s monomials is over the limit of %s (`max-terms` raises it)",
            rounded(size, 1).string, rounded(s->job->max_terms, 15).string);
    if (!symbol_space_charge(s, (slong)size, fraction_size(base)))
        return false;
    fmpz_mpoly_pow_ui(&out->num, &base->num, (ulong)times, s->field.ctx);
    fmpz_mpoly_pow_ui(&out->den, &base->den, (ulong)times, s->field.ctx);
    if (exponent < 0)
        fmpz_mpoly_q_inv(out, out, s->field.ctx);
    return true;
}

/* Whole multiples of one exponent share an atom, so that exp(-a) exp(a) is 1. */
static bool set_exponential(fraction *out, symbol_space *s, const fraction *exponent)
{
    enum { LONGEST_MULTIPLE_BITS = 10 }; /* a longer one comes from a decimal, and has no partner */
    fraction *parts = fractions_new(2, &s->field);
    fmpz_t multiple;
    fmpz_init(multiple);
    _fmpz_vec_content(multiple, exponent->num.coeffs, exponent->num.length);
    if (fmpz_bits(multiple) > LONGEST_MULTIPLE_BITS)
        fmpz_one(multiple);
    fmpz_mul_si(multiple, multiple, fmpz_sgn(exponent->num.coeffs));
    fmpz_mpoly_q_div_fmpz(parts, exponent, multiple, s->field.ctx);
    set_atom(parts + 1, s, OP_EXP, parts, NULL);
    const bool ok = raise_to(out, s, parts + 1, fmpz_get_si(multiple));
    fmpz_clear(multiple);
    fractions_free(parts, 2, &s->field);
    return ok;
}

static bool apply_function(fraction *out, symbol_space *s, operation op, const fraction *a,
                           const fraction *b)
{
    const int count = OPERATIONS[op].operands;
    fmpq *values = rationals_new(3);
    const bool has_exponent = count == 2 && as_rational(values + 1, b, s->field.ctx);
    const exact_outcome outcome =
        count > 0 && as_rational(values, a, s->field.ctx) && (count == 1 || has_exponent)
            ? operation_exact(values + 2, op, values, values + 1, values + 1)
            : EXACT_IRRATIONAL;
    const fmpz *whole = fmpq_numref(values + 1);
    bool ok = true;
    if (outcome == EXACT_RATIONAL)
        fmpz_mpoly_q_set_fmpq(out, values + 2, s->field.ctx);
    else if (outcome != EXACT_IRRATIONAL)
        ok = refuse_zero_divisor(s);
    else if (op == OP_POW && has_exponent && fmpz_is_one(fmpq_denref(values + 1)) &&
             fmpz_bits(whole) <= FLINT_BIT_COUNT(MAX_EXPONENT))
        ok = raise_to(out, s, a, fmpz_get_si(whole));
    else if (op == OP_EXP)
        ok = set_exponential(out, s, a);
    else
        set_atom(out, s, op, a, b);
    rationals_free(values, 3);
    return ok;
}

bool symbol_space_apply(fraction *out, symbol_space *s, operation op, const fraction *a,
                        const fraction *b)
{
    const fmpz_mpoly_ctx_struct *ctx = s->field.ctx;
    if (op == OP_DIV && fmpz_mpoly_q_is_zero(b, ctx))
        return refuse_zero_divisor(s);
    if (op == OP_MUL)
        return multiply(out, s, a, b);
    if (op == OP_NEG) {
        fmpz_mpoly_q_neg(out, a, ctx);
        return true;
    }
    if (operation_is_arithmetic(op)) {
        if (!symbol_space_charge(s, fraction_size(a),
                                 op == OP_DIV ? fraction_size(b) : b->den.length))
            return false;
        (op == OP_ADD   ? fmpz_mpoly_q_add
         : op == OP_SUB ? fmpz_mpoly_q_sub
                        : fmpz_mpoly_q_div)(out, a, b, ctx);
        return true;
    }
    if (op == OP_SECH_SQUARED) {
        const bool ok = apply_function(out, s, OP_TANH, a, b) && multiply(out, s, out, out);
        fmpz_mpoly_q_neg(out, out, ctx);
        fmpz_mpoly_q_add_si(out, out, 1, ctx);
        return ok;
    }
    if (op == OP_PI || (op >= OP_POW && op <= OP_TANH && op != OP_ATAN2))
        return apply_function(out, s, op, a, b);
    return job_fail(s->job, VARIT_BAD_INPUT,
                    "%s%s has no formula in symbols; give what it holds a value with `set`",
                    *OPERATIONS[op].spelling != '\0' ? "" : "a quotient that is 0/0 somewhere",
                    OPERATIONS[op].spelling);
}

const fraction *symbol_space_read(symbol_space *s, const graph *g, node_id id)
{
    fraction *values = s->field.constants;
    node_list used = {0};
    if (!s->is_known[id])
        graph_reach(&used, g, &id, 1);
    bool ok = true;
    for (slong k = 0; ok && k < used.count; k++) {
        const node_id next = used.ids[k];
        const node *n = g->nodes + next;
        if (s->is_known[next])
            continue;
        if (n->op == OP_RATIONAL)
            fmpz_mpoly_q_set_fmpq(values + next, graph_value(g, next), s->field.ctx);
        else if (n->op == OP_SYMBOL)
            fmpz_mpoly_q_gen(values + next, fmpz_get_si(fmpq_numref(graph_value(g, n->arg[0]))),
                             s->field.ctx);
        else if (n->op == OP_UNDEFINED)
            ok = refuse_zero_divisor(s);
        else
            ok = symbol_space_apply(values + next, s, n->op, values + FLINT_MAX(n->arg[0], 0),
                                    values + FLINT_MAX(n->arg[1], 0));
        s->is_known[next] = ok;
    }
    node_list_clear(&used);
    return ok ? values + id : NULL;
}

bool symbol_space_has_symbols(const symbol_space *s, const fmpz_mpoly_t p)
{
    const slong symbols = s->model->symbol_count;
    bool found = false;
    for (slong v = 0; !found && v < symbols + s->atom_count; v++) {
        if (fmpz_mpoly_degree_si(p, v, s->field.ctx) < 1)
            continue;
        found = v < symbols;
        for (int k = 0; !found && k < 2; k++)
            found = symbol_space_has_symbols(s, &s->atoms[v - symbols].operands[k].num) ||
                    symbol_space_has_symbols(s, &s->atoms[v - symbols].operands[k].den);
    }
    return found;
}

enum { SAMPLE_BITS = 1024 }; /* no chance cancellation comes near */

/* At the values that OP_SYMBOL has as a ball. */
static void enclose(arb_t out, const symbol_space *s, const fraction *x)
{
    const slong symbols = s->model->symbol_count;
    acb_ptr point = _acb_vec_init(free_variable(s) + 1);
    acb_ptr operands = _acb_vec_init(2);
    for (slong k = 0; k < symbols + s->atom_count; k++) {
        const atom *a = k < symbols ? NULL : s->atoms + k - symbols;
        acb_set_si(operands, k);
        for (int i = 0; a != NULL && i < 2; i++)
            fmpz_mpoly_q_evaluate_acb(operands + i, a->operands + i, point, SAMPLE_BITS,
                                      s->field.ctx);
        operation_ball(acb_realref(point + k), a != NULL ? a->op : OP_SYMBOL, acb_realref(operands),
                       acb_realref(operands + 1), NULL, SAMPLE_BITS);
    }
    fmpz_mpoly_q_evaluate_acb(operands, x, point, SAMPLE_BITS, s->field.ctx);
    arb_swap(out, acb_realref(operands));
    _acb_vec_clear(operands, 2);
    _acb_vec_clear(point, free_variable(s) + 1);
}

bool symbol_space_hides_zero(const symbol_space *s, const fmpz_mpoly_t p)
{
    if (s->atom_count == 0)
        return false;
    fraction *x = fractions_new(1, &s->field);
    arb_t value;
    arb_init(value);
    fmpz_mpoly_set(&x->num, p, s->field.ctx);
    enclose(value, s, x);
    const bool vanishes = arb_is_finite(value) && arb_contains_zero(value);
    arb_clear(value);
    fractions_free(x, 1, &s->field);
    return vanishes;
}

double symbol_space_sample(const symbol_space *s, const fraction *x)
{
    arb_t value;
    arb_init(value);
    enclose(value, s, x);
    const double sample = arb_is_finite(value) ? ball_to_double(value) : 0;
    arb_clear(value);
    return sample;
}

void coefficient_of_free(fmpz_mpoly_t out, const fmpz_mpoly_t p, slong power, const symbol_space *s)
{
    fmpz_mpoly_get_coeff_vars_ui(out, p, (slong[]){free_variable(s)}, (ulong[]){(ulong)power}, 1,
                                 s->field.ctx);
}
