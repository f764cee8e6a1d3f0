#include "model/elaborate.h"

#include "model/expand.h"
#include "model/start.h"
#include "model/structure/conserved.h"
#include "model/symbols.h"
#include "model/syntax/order.h"
#include "model/syntax/remarks.h"
#include "support/rational.h"

typedef struct {
    expander expander;
    varit_model *model;
    job *job;
    const char *label;                  /* of the option that gave the overrides */
    const fmpq **chosen;                /* by statement: the value that --set gives it */
    const fmpq **chosen_initial;        /* by state */
    node_id *symbols, *initial_symbols; /* likewise; see model_choose_symbols */
    bool has_t0;
    const fmpq *chosen_span[SPAN_OPTION_COUNT];
} elaboration;

#define fail_at(e, place, ...)                                                                     \
    source_fail(&(e)->model->source, (place)->position, (e)->job, __VA_ARGS__)

static bool choose(elaboration *e, const assignment *override)
{
    const syntax *tree = &e->model->tree;
    const slong state = model_state_named(e->model, override->name);
    if (state >= 0) {
        e->model->system.initial[state] = graph_rational(&e->model->system.graph, &override->value);
        e->chosen_initial[state] = &override->value;
        return true;
    }
    const int32_t found = syntax_lookup(tree, override->name);
    for (int option = 0; option < SPAN_OPTION_COUNT && found == UNKNOWN_NAME; option++)
        if (strcmp(override->name, SPAN_OPTION_NAMES[option]) == 0) {
            e->chosen_span[option] = &override->value;
            return true;
        }
    if (found < 0) {
        const char *nearest = syntax_nearest(tree, override->name);
        if (nearest != NULL)
            return job_fail(e->job, VARIT_BAD_INPUT,
                            "%s: %s has no parameter or state '%s'; did you mean '%s'?", e->label,
                            e->model->source.name, override->name, nearest);
        return job_fail(e->job, VARIT_BAD_INPUT,
                        "%s: %s has no parameter or state '%.100s'; 'varit show' lists them",
                        e->label, e->model->source.name, override->name);
    }
    const statement *s = tree->statements + found;
    if (s->kind == STATEMENT_FUNCTION || s->kind == STATEMENT_AUX)
        return fail_at(e, s, "%s cannot change '%s', which is not a parameter or a state", e->label,
                       override->name);
    e->chosen[found] = &override->value;
    return true;
}

static bool choose_symbols(elaboration *e)
{
    varit_model *model = e->model;
    for (slong i = 0; i < model->tree.statement_count; i++)
        e->symbols[i] = e->chosen[i] != NULL ? NO_NODE : NODE_ZERO;
    for (slong i = 0; i < model->system.count; i++)
        e->initial_symbols[i] = e->chosen_initial[i] != NULL ? NO_NODE : NODE_ZERO;
    if (!model_choose_symbols(model, e->symbols, e->initial_symbols, e->job))
        return false;
    for (slong i = 0; i < model->system.count; i++)
        if (e->initial_symbols[i] > NODE_ZERO)
            model->system.initial[i] = e->initial_symbols[i];
    return true;
}

static bool evaluate(elaboration *e, int32_t index)
{
    varit_model *model = e->model;
    graph *g = &model->system.graph;
    const statement *s = model->tree.statements + index;
    meaning *m = model->meanings + index;
    if (s->kind == STATEMENT_FUNCTION && !statement_is_of_time(&model->tree, s))
        return true;
    const bool initial = s->kind == STATEMENT_INITIAL;
    const slong state = initial ? model->meanings[s->partner].state + s->derivative : 0;
    const fmpq *chosen = initial ? e->chosen_initial[state] : e->chosen[index];
    const node_id symbol = initial ? e->initial_symbols[state] : e->symbols[index];
    const bool is_replaced = chosen != NULL || symbol > NODE_ZERO;
    expansion expanded;
    if (!(s->kind == STATEMENT_EQUATION ? expand_equation(&expanded, &e->expander, s)
                                        : expand(&expanded, &e->expander, s->body, s->end)))
        return false;
    m->size = is_replaced ? FINITE : expanded.size;
    if (m->size != FINITE && (initial || s->kind == STATEMENT_EQUATION ||
                              s->kind == STATEMENT_AUX || s->kind == STATEMENT_OPTION))
        return fail_at(e, s,
                       "with inf, '%s' has no finite value here; inf serves only where it drops "
                       "out, as in heav(t - inf), min(x, inf) or x/inf",
                       statement_name(&model->tree, s));
    m->value = expanded.value;
    m->hidden = expanded.hidden;
    m->leading = expanded.slope;
    const bool must_be_constant = s->constant || is_replaced || s->kind == STATEMENT_PARAMETER ||
                                  s->kind == STATEMENT_INITIAL || s->kind == STATEMENT_OPTION;
    if (must_be_constant && !graph_is_constant(g, m->value))
        return fail_at(e, s,
                       "%s'%s' must be a constant%s, but it depends on t or a state; use "
                       "numbers and parameters only",
                       s->kind == STATEMENT_INITIAL ? "the initial value of " : "",
                       statement_name(&model->tree, s),
                       chosen != NULL ? " for `set`"
                       : is_replaced  ? " for `symbol`"
                                      : "");
    m->overridden = chosen != NULL;
    if (is_replaced)
        m->value = chosen != NULL ? graph_rational(g, chosen) : symbol;
    if (m->size != FINITE)
        m->value = NO_NODE;
    if (initial)
        model->system.initial[state] = m->value;
    if (s->kind == STATEMENT_EQUATION)
        model->system.rhs[m->state + s->derivative - 1] = m->value;
    return true;
}

static bool read_span_option(fmpq_t value, elaboration *e, span_option option)
{
    const syntax *tree = &e->model->tree;
    const statement *last = NULL;
    const fmpq *given = e->chosen_span[option];
    for (slong i = 0; i < tree->statement_count && e->chosen_span[option] == NULL; i++)
        if (tree->statements[i].kind == STATEMENT_OPTION &&
            tree->statements[i].partner == (int32_t)option) {
            last = tree->statements + i;
            given = graph_value(&e->model->system.graph, e->model->meanings[i].value);
        }
    /* A formula in symbols has no use for a span. */
    if (given == NULL && (last == NULL || (option != OPTION_T0 && model_is_symbolic(e->model))))
        return true;
    if (given != NULL && rational_is_moderate(given) &&
        (option == OPTION_T0 || fmpq_sgn(given) > 0)) {
        fmpq_set(value, given);
        e->has_t0 = e->has_t0 || option == OPTION_T0;
        return true;
    }
    const char *rule = option == OPTION_T0
                           ? "a decimal or a fraction, zero or from 1e-50 to 1e50 in size"
                           : "a positive decimal or fraction, from 1e-50 to 1e50 (ask for times "
                             "before t0 with `t`)";
    if (last == NULL)
        return job_fail(e->job, VARIT_BAD_INPUT, "%s: %s must be %s", e->label,
                        SPAN_OPTION_NAMES[option], rule);
    return fail_at(e, last, "%s must be %s", SPAN_OPTION_NAMES[option], rule);
}

static bool read_span(elaboration *e)
{
    varit_model *model = e->model;
    enum { USUAL_TOTAL = 20, USUAL_STEPS_PER_UNIT = 20 }; /* as in XPPAUT */
    fmpq_set_si(model->end, USUAL_TOTAL, 1);
    fmpq_set_si(model->step, 1, USUAL_STEPS_PER_UNIT);
    const bool ok = read_span_option(model->system.t0, e, OPTION_T0) &&
                    read_span_option(model->end, e, OPTION_TOTAL) &&
                    read_span_option(model->step, e, OPTION_DT) &&
                    settle_start(&e->expander, e->has_t0);
    fmpq_add(model->end, model->end, model->system.t0);
    return ok;
}

static void warn_of_missing_initial_values(const elaboration *e)
{
    enum { MOST_NAMED = 8 }; /* to keep the warning short */
    const varit_model *model = e->model;
    const statement *first = NULL;
    text names = {0};
    slong missing = 0;
    for (slong i = 0; i < model->system.count; i++) {
        const variable *state = model->variables + i;
        const statement *s = model->tree.statements + state->statement;
        if (s->initial[state->derivative] >= 0 || e->initial_symbols[i] != NODE_ZERO)
            continue;
        first = first == NULL ? s : first;
        if (++missing <= MOST_NAMED)
            text_format(&names, "%s%s", missing > 1 ? ", " : "", state->name);
    }
    if (missing > MOST_NAMED)
        text_format(&names, " and %ld more", missing - MOST_NAMED);
    if (first != NULL)
        source_warn(&model->source, first->position, e->job,
                    "no initial value for %s: starting at 0", text_string(&names));
    text_clear(&names);
}

/* Irrational constants are not folded, so their faults, as in log(1 - pi), show only in balls. */
static bool check_irrational_constants(elaboration *e)
{
    enum { LARGEST_EXPONENT_BITS = 20 }; /* the limit that the message gives */
    enum { PRECISION = 512 }; /* enough that cancellation is seldom taken for a zero divisor */
    const graph *g = &e->model->system.graph;
    node_list used = {0};
    node_id *roots = NEW(node_id, e->model->tree.statement_count);
    for (slong i = 0; i < e->model->tree.statement_count; i++)
        roots[i] = FLINT_MAX(e->model->meanings[i].value, NODE_ZERO);
    graph_reach(&used, g, roots, e->model->tree.statement_count);
    arb_ptr values = balls_new(g->count);
    bool ok = true;
    for (slong i = 0; ok && i < used.count; i++) {
        const node_id id = used.ids[i];
        if (!graph_is_constant(g, id))
            continue;
        graph_enclose(values, g, &(node_list){.ids = used.ids + i, .count = 1}, NULL, NULL,
                      PRECISION);
        if (!arb_is_finite(values + id) ||
            fmpz_bits(ARF_EXPREF(arb_midref(values + id))) > LARGEST_EXPONENT_BITS)
            ok = fail_at(e, g->nodes + id,
                         "this constant has no real value, or one past the "
                         "limit of 2^1000000 (a division by zero?); change it");
    }
    balls_free(values, g->count);
    flint_free(roots);
    node_list_clear(&used);
    return ok;
}

bool model_elaborate(varit_model *model, const char *label, job *j)
{
    const assignment_list *overrides = &model->overrides;
    const slong count = model->tree.statement_count;
    elaboration e = {.expander = {.model = model, .job = j},
                     .model = model,
                     .job = j,
                     .label = label,
                     .chosen = NEW(const fmpq *, count),
                     .chosen_initial = NEW(const fmpq *, model->system.count),
                     .symbols = NEW(node_id, count),
                     .initial_symbols = NEW(node_id, model->system.count)};
    int32_t *order = NEW(int32_t, count);
    model->system.graph.guarded = true;
    bool ok = syntax_order(order, &model->tree, &model->source, j);
    if (ok)
        remark_on_definitions(&model->tree, order);
    for (slong i = 0; ok && i < overrides->count; i++)
        ok = choose(&e, overrides->entries + i);
    ok = ok && choose_symbols(&e);
    for (slong i = 0; ok && i < count; i++)
        ok = evaluate(&e, order[i]);
    if (ok && model_find_conserved(model)) {
        e.expander.steps = 0;
        for (slong i = 0; ok && i < count; i++)
            ok = model->meanings[order[i]].conserved || evaluate(&e, order[i]);
    }
    ok = ok && read_span(&e) && (model_is_symbolic(model) || check_irrational_constants(&e));
    if (ok)
        warn_of_missing_initial_values(&e);
    model->system.graph.guarded = false;
    for (slong i = 0; ok && i < model->system.count; i++)
        if (model->variables[i].derivative == 0)
            model->system.hidden =
                graph_binary(&model->system.graph, OP_ADD, model->system.hidden,
                             model->meanings[model->variables[i].statement].hidden);
    flint_free(order);
    flint_free(e.symbols);
    flint_free(e.initial_symbols);
    flint_free(e.chosen);
    flint_free(e.chosen_initial);
    expander_clear(&e.expander);
    return ok;
}
