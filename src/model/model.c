#include "model/model.h"

varit_model *model_hold(const varit_model *model)
{
    varit_model *held = (varit_model *)model;
    atomic_fetch_add(&held->other_holders, 1);
    return held;
}

void varit_model_free(varit_model *model)
{
    if (model == NULL || atomic_fetch_sub(&model->other_holders, 1) > 0)
        return;
    for (slong i = 0; model->variables != NULL && i < model->system.count + model->aux_count; i++) {
        flint_free(model->variables[i].name);
        flint_free(model->variables[i].ascii);
    }
    for (slong i = 0; i < model->symbol_count; i++) {
        flint_free(model->symbols[i].name);
        flint_free(model->symbols[i].ascii);
    }
    flint_free(model->symbols);
    kept_names_clear(&model->kept);
    flint_free(model->variables);
    flint_free(model->aux);
    flint_free(model->parameters);
    assignments_clear(&model->overrides);
    flint_free(model->meanings);
    system_clear(&model->system);
    syntax_clear(&model->tree);
    source_clear(&model->source);
    fmpq_clear(model->end);
    fmpq_clear(model->step);
    flint_free(model);
}

slong model_state_named(const varit_model *model, const char *ascii)
{
    const size_t length = strcspn(ascii, "'");
    const slong derivative = (slong)strspn(ascii + length, "'");
    char *name = string_copy_prefix(ascii, length);
    const int32_t found = syntax_lookup(&model->tree, name);
    flint_free(name);
    if (found < 0 || model->tree.statements[found].kind != STATEMENT_EQUATION ||
        derivative >= model->tree.statements[found].derivative)
        return -1;
    return model->meanings[found].state + derivative;
}

bool model_find_state(slong *state, const varit_model *model, const char *ascii, const char *label,
                      job *j)
{
    *state = model_state_named(model, ascii);
    return *state >= 0 ||
           job_fail(j, VARIT_BAD_INPUT, "%s: %s has no state '%.100s'; name a state, such as %s",
                    label, model->source.name, ascii, model->variables[0].name);
}

const char *model_varying_total(const varit_model *model, slong position)
{
    const graph *g = &model->system.graph;
    node_id term = (node_id)g->count - 1;
    while (term > 0 && g->nodes[term].position != position)
        term--;
    if (OPERATIONS[g->nodes[term].op].operands == 0)
        return NULL;
    node_list used = {0};
    graph_reach(&used, g, g->nodes[term].arg + (g->nodes[term].op == OP_DIV), 1);
    const char *name = NULL;
    for (slong i = 0; i < model->tree.statement_count; i++) {
        const meaning *m = model->meanings + i;
        if (m->linear && !m->conserved && used.seen[m->value] == used.search)
            name = statement_name(&model->tree, model->tree.statements + i);
    }
    node_list_clear(&used);
    return name;
}
