/* The multiplier is -K(t - s), where L K = 0 and K starts with its last derivative 1 and all else
 * 0. It is written in s - t, as the papers do. */
#include "emit/show/multiplier.h"

#include "emit/latex.h"
#include "emit/show/expression.h"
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

void text_add_operator(text *out, const multiplier_setting *m, const operator_block *b)
{
    const variable *states = m->problem->model->variables + b->first;
    sum w = {m, out, .terms = 1};
    text number = {0};
    text_format(out, "%s'", states[b->size - 1].name);
    for (slong k = b->size - 1; k >= 0; k--) {
        if (rate_of(m, b, k) == NODE_ZERO)
            continue;
        text_truncate(&number, 0);
        text_add_constant(&number, &m->split->system.graph, rate_of(m, b, k));
        begin_term(&w, number.bytes, false);
        begin_factor(&w);
        text_add(out, states[k].name);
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

slong text_add_multiplier(text *out, const multiplier_setting *m, const operator_block *b)
{
    sum w = {m, out, 0, 0};
    bool has_rates = false;
    for (slong k = 0; k < b->size; k++)
        has_rates = has_rates || rate_of(m, b, k) != NODE_ZERO;
    if (!has_rates)
        add_repeated_integral(&w, b->size);
    else if (b->size == 1)
        add_exponential(&w, rate_of(m, b, 0));
    if (w.terms == 0)
        text_format(out, "-K(%s - %s)", m->t, m->s);
    return w.terms;
}
