/* The expression is read as the first equation of a small model of its own, in which each name that
 * it takes from the real model is a state. Those states then give way to the real values. */
#include "model/expression.h"

#include "model/load.h"
#include "model/structure/substitute.h"
#include "model/syntax/letters.h"

typedef struct {
    const varit_model *model;
    const char *spelt, *label;
    job *job;
    text source;
    node_id *values; /* by state of the small model */
    slong count, capacity;
} reading;

static bool refuse(const reading *r, const char *reason, slong length)
{
    return job_fail(r->job, VARIT_BAD_INPUT, "%s: in '%.60s': %.*s", r->label, r->spelt,
                    (int)length, reason);
}

static void add_state(reading *r, const char *name, const char *rhs, node_id value)
{
    text_format(&r->source, "d%s/d%s = %s\n", name, r->model->time_name, rhs);
    RESERVE(r->values, r->capacity, r->count + 1);
    r->values[r->count++] = value;
}

static bool declare(reading *r, int32_t index)
{
    const syntax *tree = &r->model->tree;
    const node_id value = r->model->meanings[index].value;
    const char *name = statement_name(tree, tree->statements + index);
    const bool is_state = tree->statements[index].kind == STATEMENT_EQUATION;
    if (r->model->meanings[index].size != FINITE)
        return job_fail(r->job, VARIT_BAD_INPUT, "%s cannot use '%s', which is not finite",
                        r->label, name);
    if (value == NO_NODE)
        return job_fail(r->job, VARIT_BAD_INPUT,
                        "%s cannot call the model's function '%s'; write it out", r->label, name);
    add_state(r, name, "0", is_state ? NO_NODE : value);
    return true;
}

static bool declare_names(reading *r)
{
    bool *declared = NEW(bool, r->model->tree.statement_count);
    text name = {0};
    bool ok = true;
    for (const char *at = r->spelt; ok && *at != '\0';) {
        text_truncate(&name, 0);
        const slong length = scan_name(&name, at);
        const int32_t found = length > 0 ? syntax_lookup(&r->model->tree, name.bytes) : -1;
        at += FLINT_MAX(length, 1);
        if (found >= 0 && !declared[found])
            ok = declared[found] = declare(r, found);
    }
    text_clear(&name);
    flint_free(declared);
    return ok;
}

/* Its place in the small model would mean nothing to the user. */
static bool pass_on_failure(const reading *r, const job *own)
{
    const char *message = text_string(&own->message);
    const char *place_end = strstr(message, ": ");
    message = place_end != NULL ? place_end + strlen(": ") : message;
    return refuse(r, message, (slong)strcspn(message, "\n"));
}

static bool take_over(node_id *out, graph *g, const reading *r, varit_model *small)
{
    static const char REASON[] = "write a function of time and of the model's constants, with no "
                                 "state in it";
    bool ok = small->system.count == r->count;
    for (slong i = 0; i < small->tree.item_count; i++)
        ok = ok && small->tree.items[i].kind != ITEM_INITIAL_VALUE;
    for (slong i = 0; i < r->count; i++)
        r->values[i] = r->values[i] == NO_NODE ? graph_state(g, 0) : r->values[i];
    graph *from = &small->system.graph;
    for (slong i = 0; i < from->count; i++)
        from->nodes[i].position = OUTSIDE_SOURCE;
    if (ok)
        graph_substitute(g, out, from, small->system.rhs, 1, NODE_TIME, r->values);
    return (ok && (g->nodes[*out].traits & HAS_STATE) == 0) ||
           refuse(r, REASON, (slong)strlen(REASON));
}

bool model_read_expression(node_id *out, graph *g, const varit_model *model, const char *spelt,
                           const char *label, job *j)
{
    if (strpbrk(spelt, ";#\\\r\n") != NULL || spelt[strspn(spelt, " \t")] == '\0')
        return job_fail(j, VARIT_BAD_INPUT, "%s: give one expression after the =", label);
    reading r = {.model = model, .spelt = spelt, .label = label, .job = j};
    text name = {0};
    text_add(&name, "expression");
    while (syntax_lookup(&model->tree, name.bytes) != UNKNOWN_NAME)
        text_add(&name, "_");
    add_state(&r, name.bytes, spelt, NO_NODE);
    job own; /* which keeps the warnings on initial values to itself */
    job_init(&own);
    bool ok = declare_names(&r);
    varit_model *small = ok ? model_load("", r.source.bytes, r.source.length, &(assignment_list){0},
                                         &(kept_names){0}, &own)
                            : NULL;
    ok = ok && (small != NULL ? take_over(out, g, &r, small) : pass_on_failure(&r, &own));
    varit_model_free(small);
    job_clear(&own);
    text_clear(&name);
    text_clear(&r.source);
    flint_free(r.values);
    return ok;
}
