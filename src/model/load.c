#include "model/load.h"

#include "model/elaborate.h"
#include "model/graph/removable.h"
#include "model/syntax/decode.h"
#include "model/syntax/parser/parse_file.h"
#include "model/syntax/resolve.h"

static variable variable_of(const varit_model *model, int32_t index, int derivative)
{
    const statement *s = model->tree.statements + index;
    text name = {0};
    text ascii = {0};
    text_format(&name, "%.*s%s", s->length, model->source.content.bytes + s->position,
                primes(derivative));
    text_format(&ascii, "%s%s", statement_name(&model->tree, s), primes(derivative));
    return (variable){text_release(&name), text_release(&ascii), index, derivative};
}

/* Makes each state but the last of an equation have the next as its derivative. */
static void chain_states(ode_system *system, slong first, int order)
{
    if (system->orders == NULL)
        system->orders = memset(NEW(int8_t, system->count), 1, (size_t)system->count);
    system->orders[first] = (int8_t)order;
    for (slong i = first + 1; i < first + order; i++) {
        system->orders[i] = 0;
        system->rhs[i - 1] = graph_state(&system->graph, i);
    }
}

static void list_variables(varit_model *model)
{
    const syntax *tree = &model->tree;
    slong states = 0;
    for (const statement *s = tree->statements; s < tree->statements + tree->statement_count; s++) {
        states += s->kind == STATEMENT_EQUATION ? s->derivative : 0;
        model->aux_count += s->kind == STATEMENT_AUX;
    }
    model->time_name = tree->time_name;
    system_init(&model->system, states, (fmpq_t){{0, 1}});
    model->meanings = NEW(meaning, tree->statement_count);
    model->variables = NEW(variable, states + model->aux_count);
    model->aux = NEW(node_id, model->aux_count);
    model->parameters = NEW(int32_t, tree->statement_count);
    int32_t next_state = 0;
    slong next_aux = states;
    for (int32_t i = 0; i < tree->statement_count; i++) {
        const statement *s = tree->statements + i;
        model->meanings[i] = (meaning){.value = NO_NODE, .state = next_state};
        if (s->kind == STATEMENT_PARAMETER || statement_is_free_constant(tree, s))
            model->parameters[model->parameter_count++] = i;
        if (s->kind == STATEMENT_AUX)
            model->variables[next_aux++] = variable_of(model, i, 0);
        if (s->kind != STATEMENT_EQUATION)
            continue;
        model->system.graph.position = s->position;
        if (s->derivative > 1)
            chain_states(&model->system, next_state, s->derivative);
        for (int k = 0; k < s->derivative; k++)
            model->variables[next_state++] = variable_of(model, i, k);
    }
}

static void warn_of_map_file(const source_text *source, const job *j)
{
    const char *suffix = strrchr(source->name, '.');
    if (suffix != NULL && (strcmp(suffix, ".dif") == 0 || strcmp(suffix, ".dis") == 0))
        source_warn(source, 0, j,
                    "XPPAUT runs a %s file as a map, in discrete time, but varit solves it as "
                    "differential equations; rename it to .ode if that is meant",
                    suffix);
}

static varit_model *model_new(const assignment_list *overrides, const kept_names *kept)
{
    varit_model *model = NEW(varit_model, 1);
    for (slong i = 0; i < overrides->count; i++)
        assignments_append(&model->overrides, overrides->entries + i);
    for (slong i = 0; i < kept->count; i++)
        kept_names_append(&model->kept, kept->names[i]);
    return model;
}

/* Returns the model, or frees it. */
static varit_model *read_into(varit_model *model, const char *name, const char *bytes, slong length,
                              const char *label, job *j)
{
    bool ok = source_decode(&model->source, name, bytes, length, j) &&
              syntax_parse(&model->tree, &model->source, j) &&
              syntax_resolve(&model->tree, &model->source, &model->kept, j);
    if (ok) {
        warn_of_map_file(&model->source, j);
        list_variables(model);
        ok = model_elaborate(model, label, j);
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

varit_model *model_load(const char *name, const char *bytes, slong length,
                        const assignment_list *overrides, const kept_names *kept, job *j)
{
    return read_into(model_new(overrides, kept), name, bytes, length, "`set`", j);
}

varit_model *model_change(const varit_model *model, const assignment_list *changes,
                          const kept_names *kept, const char *label, job *j)
{
    const source_text *source = &model->source;
    varit_model *changed = model_new(&(assignment_list){0}, &model->kept);
    /* Leaving out those that are replaced keeps a long chain of copies from growing. */
    for (slong i = 0; i < model->overrides.count; i++)
        if (assignments_find(changes, model->overrides.entries[i].name) == NULL)
            assignments_append(&changed->overrides, model->overrides.entries + i);
    for (slong i = 0; i < changes->count; i++)
        assignments_append(&changed->overrides, changes->entries + i);
    for (slong i = 0; i < kept->count; i++)
        kept_names_append(&changed->kept, kept->names[i]);
    const varit_note_callback on_note = j->on_note;
    j->on_note = NULL;
    changed = read_into(changed, source->name, text_string(&source->content),
                        source->content.length, label, j);
    j->on_note = on_note;
    return changed;
}
