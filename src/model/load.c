#include "model/load.h"

#include "model/elaborate.h"
#include "model/graph/removable.h"
#include "model/syntax/decode.h"
#include "model/syntax/parse_file.h"
#include "model/syntax/resolve.h"

static void list_variables(varit_model *model)
{
    const syntax *tree = &model->tree;
    slong states = 0;
    for (slong i = 0; i < tree->statement_count; i++) {
        states += tree->statements[i].kind == STATEMENT_EQUATION;
        model->aux_count += tree->statements[i].kind == STATEMENT_AUX;
    }
    model->time_name = "t";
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
                string_copy(statement_name(tree, s)), i, 0};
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
