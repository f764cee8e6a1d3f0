/* The multiplier is -K(t - s), where L K = 0 and K starts with its last derivative 1 and all else
 * 0. It is written in s - t, as the papers do. */
#include "emit/show/multiplier.h"

#include "emit/latex.h"
#include "emit/show/expression.h"
#include "methods/algebra/impulse_response.h"
#include "model/structure/substitute.h"
#include "support/decimal.h"
#include "support/rational.h"

/* A sum on its way. Numbers come to it in plain text. */
typedef struct {
    const multiplier_setting *setting;
    text *out;
    slong terms, factors; /* so far, the factors in the latest term */
} sum;

static void add_number(const sum *w, const char *number)
{
    (w->setting->latex ? latex_add_number : text_append)(w->out, number, (slong)strlen(number));
}

static void begin_factor(sum *w)
{
    text_add(w->out, w->factors++ == 0 ? "" : w->setting->latex ? "\\," : "*");
}

static void begin_term(sum *w, const char *coefficient, bool is_negated)
{
    const bool negative = (*coefficient == '-') != is_negated;
    coefficient += *coefficient == '-';
    if (w->terms++ > 0)
        text_format(w->out, "%s%c ", w->setting->latex ? BREAK_MARK : " ", negative ? '-' : '+');
    else
        text_add(w->out, negative ? "-" : "");
    w->factors = strcmp(coefficient, "1") != 0;
    if (w->factors > 0)
        add_number(w, coefficient);
}

static void add_power(sum *w, slong power)
{
    if (power == 0)
        return;
    begin_factor(w);
    text_format(w->out, "(%s - %s)", w->setting->s, w->setting->t);
    if (power > 1)
        text_format(w->out, w->setting->latex ? "^{%ld}" : "^%ld", power);
}

/* The function `name` of factor*(s - t). */
static void add_function(sum *w, const char *name, const char *factor, bool keeps_one)
{
    const multiplier_setting *m = w->setting;
    const bool raised = m->latex && strcmp(name, "exp") == 0;
    text_add(w->out, m->latex && w->factors > 0 ? BREAK_MARK : "");
    begin_factor(w);
    text_format(w->out, "%s%s%s", m->latex && !raised ? "\\" : "", raised ? "e" : name,
                raised ? "^{" : "(");
    if (!keeps_one && (strcmp(factor, "1") == 0 || strcmp(factor, "-1") == 0)) {
        text_format(w->out, "%s - %s", *factor == '-' ? m->t : m->s, *factor == '-' ? m->s : m->t);
    } else {
        add_number(w, factor);
        text_format(w->out, "%s(%s - %s)", m->latex ? "\\," : "*", m->s, m->t);
    }
    text_add(w->out, raised ? "}" : ")");
}

static void end_term(const sum *w)
{
    text_add(w->out, w->factors == 0 ? "1" : "");
}

static node_id rate_of(const multiplier_setting *m, const operator_block *b, slong derivative)
{
    return operator_entry(&m->split->linear, b, b->size - 1, derivative);
}

static void add_state(text *out, const multiplier_setting *m, const variable *v)
{
    if (m->latex)
        latex_add_name(out, v->ascii, NULL);
    else
        text_add(out, v->name);
}

void text_add_operator(text *out, const multiplier_setting *m, const operator_block *b)
{
    const variable *states = m->problem->model->variables + b->first;
    sum w = {m, out, .terms = 1};
    text number = {0};
    text_add(out, m->latex ? "{" : "");
    add_state(out, m, states + b->size - 1);
    text_add(out, m->latex ? "}'" : "'");
    if (b->singular != NODE_ZERO) {
        text_add_constant(&number, &m->split->system.graph, b->singular);
        const bool is_fraction = strchr(number.bytes, '/') != NULL;
        text_add(out, m->latex ? " + \\frac{" : is_fraction ? " + (" : " + ");
        add_number(&w, number.bytes);
        text_format(out, m->latex ? "}{%s}\\," : is_fraction ? ")/%s*" : "/%s*", m->t);
        add_state(out, m, states + b->size - 1);
    }
    for (slong k = b->size - 1; k >= 0; k--) {
        if (rate_of(m, b, k) == NODE_ZERO)
            continue;
        text_truncate(&number, 0);
        text_add_constant(&number, &m->split->system.graph, rate_of(m, b, k));
        begin_term(&w, number.bytes, false);
        begin_factor(&w);
        add_state(out, m, states + k);
    }
    text_clear(&number);
}

/* For u' + a u, -exp(a (s - t)). */
static void add_exponential(sum *w, node_id factor)
{
    text number = {0};
    text_add_constant(&number, &w->setting->split->system.graph, factor);
    begin_term(w, "-1", false);
    add_function(w, "exp", number.bytes, true);
    text_clear(&number);
}

/* For u^(m), (-1)^m (s - t)^(m-1) / (m-1)!. */
static void add_repeated_integral(sum *w, slong order)
{
    slong factorial = 1;
    for (slong k = 2; k < order; k++)
        factorial *= k;
    text number = {0};
    text_format(&number, factorial > 1 ? "1/%ld" : "%ld", factorial);
    begin_term(w, number.bytes, order % 2 == 1);
    add_power(w, order - 1);
    end_term(w);
    text_clear(&number);
}

/* For u'' + (k/t) u', s ((s/t)^(k-1) - 1) / (k - 1), or its limit s log(s/t). */
static void add_singular(sum *w, node_id k)
{
    const multiplier_setting *m = w->setting;
    graph g;
    graph_init(&g);
    const node_id power =
        graph_binary(&g, OP_SUB, graph_import(&g, &m->split->system.graph, k), NODE_ONE);
    text number = {0};
    text_add_constant(&number, &g,
                      power == NODE_ZERO ? NODE_ONE : graph_binary(&g, OP_DIV, NODE_ONE, power));
    begin_term(w, number.bytes, false);
    begin_factor(w);
    text_add(w->out, m->s);
    begin_factor(w);
    text_format(w->out, "%s%s/%s",
                power == NODE_ZERO  ? (m->latex ? "\\ln(" : "log(")
                : power == NODE_ONE ? "("
                                    : "((",
                m->s, m->t);
    if (power != NODE_ZERO && power != NODE_ONE) {
        text_truncate(&number, 0);
        text_add_constant(&number, &g, power);
        const bool is_bare = strpbrk(number.bytes, "-/") == NULL;
        text_add(w->out, m->latex ? ")^{" : is_bare ? ")^" : ")^(");
        add_number(w, number.bytes);
        text_add(w->out, m->latex ? "}" : is_bare ? "" : ")");
    }
    text_add(w->out, power == NODE_ZERO ? ")" : " - 1)");
    text_clear(&number);
    graph_clear(&g);
}

enum { SHOWN_BITS = 4 * SHOWN_DIGITS }; /* a digit takes 3.3 bits; the rest is to spare */

static bool is_sure(const closed_form *response)
{
    const expoly *k = response->states;
    arb_t room;
    arb_init(room);
    bool sure = true;
    for (slong group = 0; group < k->count; group++)
        for (slong power = 0; power < expoly_group_length(k, group, &response->ctx); power++) {
            arb_srcptr c =
                expoly_coefficient(room, k, group, power, response->ctx.prec, &response->ctx);
            sure = sure && (arb_is_zero(c) || arb_rel_accuracy_bits(c) >= SHOWN_BITS);
        }
    arb_clear(room);
    return sure;
}

/* Exactly if it can be. With no closed form, only a cancellation is left as a failure. */
static bool find_response(closed_form *response, const multiplier_setting *m,
                          const operator_block *b)
{
    enum { FIRST_PRECISION = 256, LAST_PRECISION = 1 << 16 }; /* near roots cancel */
    job *j = m->problem->job;
    for (slong prec = 0; prec <= LAST_PRECISION && j->status == VARIT_OK;
         prec = FLINT_MAX(4 * prec, FIRST_PRECISION)) {
        const form_request asked = {
            .n = 1, .ring = prec == 0 ? &EXACT_RING : &BALL_RING, .prec = prec};
        const form_outcome outcome = impulse_response(response, m->problem, m->split, b, &asked);
        if (outcome == FORM_MADE && (prec == 0 || is_sure(response)))
            return true;
        closed_form_clear(response);
        if (j->status != VARIT_CANCELLED)
            job_forget_failure(j);
        if (outcome != FORM_MADE && prec > 0)
            break;
    }
    return false;
}

/* Of a group of K: the rate of decay, or nothing if it is 0, and the frequency. */
static void spell_rates(text *decay, text *frequency, const closed_form *response, slong group)
{
    const expoly *k = response->states;
    fmpq *exact = rationals_new(2);
    arb_ptr balls = balls_new(2);
    expoly_enclose_rates(balls, balls + 1, k, group, SHOWN_BITS, &response->ctx);
    const bool is_rational = expoly_rational_exponent(exact, exact + 1, k, group, &response->ctx);
    fmpq_neg(exact, exact);
    arb_neg(balls, balls);
    if (!is_rational)
        text_add_ball(decay, balls, SHOWN_DIGITS, NOTATION_GENERAL);
    else if (!fmpq_is_zero(exact))
        text_add_rational(decay, exact);
    if (expoly_rational_frequency(exact, k, group, &response->ctx))
        text_add_rational(frequency, exact);
    else
        text_add_ball(frequency, balls + 1, SHOWN_DIGITS, NOTATION_GENERAL);
    balls_free(balls, 2);
    rationals_free(exact, 2);
}

/* Leaves `out` empty for 0. `rationals` has the group's polynomial if the ring is exact. */
static void spell_coefficient(text *out, const closed_form *response, slong group, slong power,
                              const fmpq_poly_t rationals)
{
    fmpq_t exact;
    arb_t room;
    fmpq_init(exact);
    arb_init(room);
    fmpq_poly_get_coeff_fmpq(exact, rationals, power);
    arb_srcptr ball = response->ctx.ring->exact
                          ? room
                          : expoly_coefficient(room, response->states, group, power,
                                               response->ctx.prec, &response->ctx);
    text_truncate(out, 0);
    if (!fmpq_is_zero(exact))
        text_add_rational(out, exact);
    else if (!arb_is_zero(ball))
        text_add_ball(out, ball, SHOWN_DIGITS, NOTATION_GENERAL);
    arb_clear(room);
    fmpq_clear(exact);
}

/* From K(x) to -K(-x), a term changes sign unless it is odd. */
static void add_group(sum *w, closed_form *response, slong group)
{
    const wave_kind wave = expoly_wave(response->states, group, &response->ctx);
    const slong length = expoly_group_length(response->states, group, &response->ctx);
    text decay = {0};
    text frequency = {0};
    text coefficient = {0};
    spell_rates(&decay, &frequency, response, group);
    fmpq_poly_t rationals;
    fmpq_poly_init(rationals);
    if (response->ctx.ring->exact)
        expoly_take_rationals(rationals, response->states, group, &response->ctx);
    for (slong power = 0; power < length; power++) {
        spell_coefficient(&coefficient, response, group, power, rationals);
        if (coefficient.length == 0)
            continue;
        begin_term(w, coefficient.bytes, (power + (wave == WAVE_SIN)) % 2 == 0);
        add_power(w, power);
        if (decay.length > 0)
            add_function(w, "exp", decay.bytes, false);
        if (wave != WAVE_NONE)
            add_function(w, wave == WAVE_SIN ? "sin" : "cos", frequency.bytes, false);
        end_term(w);
    }
    fmpq_poly_clear(rationals);
    text_clear(&coefficient);
    text_clear(&frequency);
    text_clear(&decay);
}

static void add_response(sum *w, const operator_block *b)
{
    closed_form response;
    if (!find_response(&response, w->setting, b))
        return;
    for (slong group = 0; group < response.states->count; group++)
        add_group(w, &response, group);
    closed_form_clear(&response);
}

slong text_add_multiplier(text *out, const multiplier_setting *m, const operator_block *b)
{
    sum w = {m, out, 0, 0};
    bool has_rates = false;
    for (slong k = 0; k < b->size; k++)
        has_rates = has_rates || rate_of(m, b, k) != NODE_ZERO;
    if (b->singular != NODE_ZERO)
        add_singular(&w, b->singular);
    else if (!has_rates)
        add_repeated_integral(&w, b->size);
    else if (b->size == 1)
        add_exponential(&w, rate_of(m, b, 0));
    else
        add_response(&w, b);
    if (w.terms == 0)
        text_format(out, "-K(%s - %s)", m->t, m->s);
    return w.terms;
}
