/* What a model tells a program of its states, parameters and span. */
#include "api/context.h"
#include "support/decimal.h"
#include "support/rational.h"

#include <math.h>

enum { INEXACT_DIGITS = 20 }; /* enough to find the nearest double */

const char *varit_model_source(const varit_model *model)
{
    return text_string(&model->source.content);
}

const char *varit_model_name(const varit_model *model, varit_model_list list, size_t index)
{
    if (list == VARIT_MODEL_STATES && index < (size_t)model->system.count)
        return model->variables[index].name;
    if (list == VARIT_MODEL_PARAMETERS && index < (size_t)model->parameter_count)
        return statement_name(&model->tree, model->tree.statements + model->parameters[index]);
    return list == VARIT_MODEL_SPAN && index < SPAN_OPTION_COUNT ? SPAN_OPTION_NAMES[index] : NULL;
}

/* An entry's value: `exact` if it is rational, and else `ball`. */
typedef struct {
    bool is_exact;
    fmpq_t exact;
    arb_t ball;
} entry;

static void read_node(entry *e, const varit_model *model, node_id id)
{
    enum { FIRST_PRECISION = 128, HIGHEST_PRECISION = 8192 }; /* a constant may be a hidden zero */
    const graph *g = &model->system.graph;
    e->is_exact = graph_value(g, id) != NULL;
    if (e->is_exact)
        fmpq_set(e->exact, graph_value(g, id));
    /* As a ball, a symbol has a value that means nothing. */
    if (e->is_exact || model_is_symbolic(model) || !graph_is_constant(g, id))
        return;
    for (slong prec = FIRST_PRECISION;
         prec <= HIGHEST_PRECISION && !ball_has_digits(e->ball, INEXACT_DIGITS); prec *= 2)
        graph_enclose_constants(e->ball, g, &id, 1, prec);
    if (arb_is_finite(e->ball) && arb_contains_zero(e->ball))
        arf_zero(arb_midref(e->ball));
}

static void entry_init(entry *e, const varit_model *model, varit_model_list list, size_t index)
{
    free_caches_with_thread();
    e->is_exact = false;
    fmpq_init(e->exact);
    arb_init(e->ball);
    arb_indeterminate(e->ball);
    if (varit_model_name(model, list, index) == NULL)
        return;
    if (list == VARIT_MODEL_STATES) {
        read_node(e, model, model->system.initial[index]);
    } else if (list == VARIT_MODEL_PARAMETERS) {
        const meaning *m = model->meanings + model->parameters[index];
        if (m->value != NO_NODE)
            read_node(e, model, m->value);
        else if (m->size != INDETERMINATE)
            (m->size == PLUS_INFINITY ? arb_pos_inf : arb_neg_inf)(e->ball);
    } else {
        e->is_exact = true;
        fmpq_set(e->exact, index == OPTION_T0 ? model->system.t0 : model->step);
        if (index == OPTION_TOTAL)
            fmpq_sub(e->exact, model->end, model->system.t0);
    }
}

static void entry_clear(entry *e)
{
    fmpq_clear(e->exact);
    arb_clear(e->ball);
}

double varit_model_value(const varit_model *model, varit_model_list list, size_t index)
{
    entry e;
    entry_init(&e, model, list, index);
    const double value = e.is_exact ? rational_to_double(e.exact) : ball_to_double(e.ball);
    entry_clear(&e);
    return value;
}

size_t varit_model_text(char *buffer, size_t size, const varit_model *model, varit_model_list list,
                        size_t index)
{
    entry e;
    entry_init(&e, model, list, index);
    text spelt = {0};
    if (e.is_exact)
        text_add_fraction(&spelt, e.exact);
    else if (arf_is_inf(arb_midref(e.ball)))
        text_add_double(&spelt, ball_to_double(e.ball), 1);
    else /* the exponent marks it as rounded */
        text_add_ball(&spelt, e.ball, INEXACT_DIGITS, NOTATION_SCIENTIFIC);
    const int length = snprintf(buffer, size, "%s", text_string(&spelt));
    text_clear(&spelt);
    entry_clear(&e);
    return (size_t)length;
}
