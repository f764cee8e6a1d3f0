#include "model/symbols.h"

enum { WANTED = NODE_ONE }; /* a mark, until the symbols have their order */

bool kept_names_add(kept_names *list, const char *spelt, const char *label, job *j)
{
    const slong before = list->count;
    text name = {0};
    bool ok = true;
    for (const char *rest = spelt; ok; rest++) {
        text_truncate(&name, 0);
        rest = scan_assigned_name(&name, rest + strspn(rest, " "));
        ok = name.length > 0 && (*rest == ',' || *rest == '\0');
        if (ok)
            kept_names_append(list, text_string(&name));
        if (*rest == '\0')
            break;
    }
    text_clear(&name);
    while (!ok && list->count > before)
        flint_free(list->names[--list->count]);
    return ok || job_fail(j, VARIT_BAD_INPUT,
                          "%s: write all, or names with commas as in beta,gamma,S, not '%.60s'",
                          label, spelt);
}

static void want(node_id *mark)
{
    *mark = *mark == NO_NODE ? NO_NODE : WANTED;
}

static bool want_name(varit_model *model, const char *name, node_id *of_statements,
                      node_id *of_states, job *j)
{
    const syntax *tree = &model->tree;
    const slong state = model_state_named(model, name);
    const int32_t found = syntax_lookup(tree, name);
    const statement_kind kind = found >= 0 ? tree->statements[found].kind : STATEMENT_OPTION;
    if (state >= 0) {
        want(of_states + state);
    } else if (kind == STATEMENT_PARAMETER || kind == STATEMENT_QUANTITY) {
        want(of_statements + found);
    } else if (strcmp(name, "hbar") == 0) {
        model->hbar = WANTED;
    } else if (strcmp(name, "all") == 0) {
        for (slong i = 0; i < tree->statement_count; i++)
            if (statement_is_free_constant(tree, tree->statements + i))
                want(of_statements + i);
        for (slong i = 0; i < model->system.count; i++)
            want(of_states + i);
    } else {
        const char *nearest = found < 0 ? syntax_nearest(tree, name) : NULL;
        return job_fail(j, VARIT_BAD_INPUT, "`symbol`: %s has no parameter or state '%.100s'%s%s%s",
                        model->source.name, name, nearest != NULL ? "; did you mean '" : "",
                        nearest != NULL ? nearest : "", nearest != NULL ? "'?" : "");
    }
    return true;
}

static bool is_taken(const varit_model *model, const char *ascii)
{
    for (slong k = 0; k < model->symbol_count; k++)
        if (strcmp(model->symbols[k].ascii, ascii) == 0)
            return true;
    return syntax_lookup(&model->tree, ascii) != UNKNOWN_NAME ||
           strcmp(ascii, model->tree.time_ascii) == 0;
}

/* Takes over both texts. */
static node_id add_symbol(varit_model *model, text *name, text *ascii)
{
    graph *g = &model->system.graph;
    model->symbols[model->symbol_count] =
        (variable){.name = text_release(name), .ascii = text_release(ascii)};
    return graph_unary(g, OP_SYMBOL, graph_integer(g, model->symbol_count++));
}

/* x_0, dx_0, d2x_0 and so on. */
static node_id add_initial_symbol(varit_model *model, const variable *v)
{
    text names[2] = {{0}};
    for (int k = 0; k < 2; k++) {
        const char *spelt = k == 0 ? v->name : v->ascii;
        text_add(names + k, v->derivative > 0 ? "d" : "");
        if (v->derivative > 1)
            text_format(names + k, "%d", v->derivative);
        text_format(names + k, "%.*s_0", (int)strcspn(spelt, "'"), spelt);
    }
    while (is_taken(model, text_string(names + 1))) {
        text_add(names, "_");
        text_add(names + 1, "_");
    }
    const node_id symbol = add_symbol(model, names, names + 1);
    model->symbols[model->symbol_count - 1].statement = v->statement;
    model->symbols[model->symbol_count - 1].derivative = v->derivative;
    return symbol;
}

bool model_choose_symbols(varit_model *model, node_id *of_statements, node_id *of_states, job *j)
{
    const syntax *tree = &model->tree;
    for (slong k = 0; k < model->kept.count; k++)
        if (!want_name(model, model->kept.names[k], of_statements, of_states, j))
            return false;
    model->symbols = NEW(variable, tree->statement_count + model->system.count + 1);
    text name = {0};
    text ascii = {0};
    for (slong i = 0; i < tree->statement_count; i++) {
        const statement *s = tree->statements + i;
        if (of_statements[i] != WANTED)
            continue;
        text_append(&name, model->source.content.bytes + s->position, s->length);
        text_add(&ascii, statement_name(tree, s));
        of_statements[i] = add_symbol(model, &name, &ascii);
    }
    if (model->hbar == WANTED) {
        text_add(&name, "hbar");
        text_add(&ascii, "hbar");
        model->hbar = add_symbol(model, &name, &ascii);
    }
    for (slong i = 0; i < model->system.count; i++)
        if (of_states[i] == WANTED)
            of_states[i] = add_initial_symbol(model, model->variables + i);
    return model->symbol_count <= MAX_SYMBOLS ||
           job_fail(j, VARIT_OVER_LIMIT,
                    "`symbol`: %ld symbols are over the limit of %d; keep fewer",
                    model->symbol_count, MAX_SYMBOLS);
}
