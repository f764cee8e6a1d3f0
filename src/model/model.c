#include "model/model.h"

#include "model/graph/removable.h"

void varit_model_free(varit_model *model)
{
    if (model == NULL)
        return;
    for (slong i = 0; model->variables != NULL && i < model->system.count + model->aux_count; i++)
        flint_free(model->variables[i].name);
    flint_free(model->variables);
    flint_free(model->aux);
    flint_free(model->meanings);
    system_clear(&model->system);
    syntax_clear(&model->tree);
    source_clear(&model->source);
    fmpq_clear(model->end);
    fmpq_clear(model->step);
    flint_free(model);
}

static void list_variables(varit_model *model)
{
    const syntax *tree = &model->tree;
    slong states = 0;
    for (slong i = 0; i < tree->statement_count; i++) {
        states += tree->statements[i].kind == STATEMENT_EQUATION;
        model->aux_count += tree->statements[i].kind == STATEMENT_AUX;
    }
    system_init(&model->system, states, (fmpq_t){{0, 1}});
    model->meanings = NEW(meaning, tree->statement_count);
    model->variables = NEW(variable, states + model->aux_count);
    model->aux = NEW(node_id, model->aux_count);
    int32_t next_state = 0;
    slong next_aux = states;
    for (int32_t i = 0; i < tree->statement_count; i++) {
        const statement *s = tree->statements + i;
        model->meanings[i] = (meaning){.value = NO_NODE, .state = next_state};
        if (s->kind == STATEMENT_EQUATION || s->kind == STATEMENT_AUX)
            model->variables[s->kind == STATEMENT_AUX ? next_aux++ : next_state++] = (variable){
                string_copy_prefix(model->source.content.bytes + s->position, (size_t)s->length),
                statement_name(tree, s), i};
    }
}

varit_model *model_load(const char *name, const char *bytes, slong length,
                        const assignment_list *overrides, job *j)
{
    varit_model *model = NEW(varit_model, 1);
    bool ok = source_decode(&model->source, name, bytes, length, j) &&
              syntax_parse(&model->tree, &model->source, j) &&
              syntax_resolve(&model->tree, &model->source, j);
    if (ok) {
        list_variables(model);
        ok = model_elaborate(model, overrides, j);
    }
    for (slong i = 0; ok && i < model->aux_count; i++)
        model->aux[i] = model->meanings[model->variables[model->system.count + i].statement].value;
    if (ok && model->aux_count > 0)
        graph_remove_singularities(&model->system.graph, model->aux, model->aux_count);
    if (ok)
        return model;
    varit_model_free(model);
    return NULL;
}

bool model_find_state(slong *state, const varit_model *model, const char *ascii, const char *label,
                      job *j)
{
    const int32_t found = syntax_lookup(&model->tree, ascii);
    if (found < 0 || model->tree.statements[found].kind != STATEMENT_EQUATION)
        return job_fail(j, VARIT_BAD_INPUT,
                        "%s: %s has no state '%.100s'; name a state, such as %s", label,
                        model->source.name, ascii, model->variables[0].name);
    *state = model->meanings[found].state;
    return true;
}
