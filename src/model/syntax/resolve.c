#include "model/syntax/resolve.h"

#include "model/syntax/parser/unsupported.h"
#include "support/bounds.h"
#include "support/spelling.h"
#include "support/unicode.h"

typedef struct {
    syntax *tree;
    const source_text *source;
    const kept_names *kept;
    job *job;
    bool warned_of_case, warned_of_column;
} resolver;

#define fail_at(r, place, ...) source_fail((r)->source, (place)->position, (r)->job, __VA_ARGS__)

static bool defined_twice(resolver *r, const statement *s, int32_t earlier)
{
    return fail_at(r, s, "'%s' is defined twice (first on line %ld); remove or rename one",
                   statement_name(r->tree, s),
                   source_line(r->source, r->tree->statements[earlier].position));
}

static bool define(resolver *r, int32_t index)
{
    syntax *tree = r->tree;
    const statement *s = tree->statements + index;
    name_entry *entry = tree->names + s->name;
    if (strcmp(entry->ascii, "t") == 0)
        return fail_at(r, s, "'t' is the time and cannot be defined; choose another name");
    if (strcmp(entry->ascii, tree->time_ascii) == 0)
        return fail_at(
            r, s, "'%s' is the independent variable and cannot be defined; choose another name",
            tree->time_name);
    if (s->kind != STATEMENT_AUX && entry->definition >= 0)
        return defined_twice(r, s, entry->definition);
    const bool repeats_column =
        (s->kind == STATEMENT_AUX || s->kind == STATEMENT_EQUATION) &&
        (entry->aux >= 0 || (entry->definition >= 0 &&
                             tree->statements[entry->definition].kind == STATEMENT_EQUATION));
    if (repeats_column && !r->warned_of_column) {
        r->warned_of_column = true;
        source_warn(r->source, s->position, r->job,
                    "two columns are named '%s', as in XPPAUT; rename an aux to tell them apart",
                    entry->ascii);
    }
    if (s->kind == STATEMENT_AUX) {
        entry->aux = entry->aux >= 0 ? entry->aux : index;
        return true;
    }
    entry->definition = index;
    const int32_t folded = syntax_intern_folded(tree, s->name);
    tree->names[folded].folded[tree->names[folded].folded[0] >= 0] = index;
    return true;
}

static bool attach_initial_value(resolver *r, int32_t index)
{
    statement *s = r->tree->statements + index;
    const char *name = statement_name(r->tree, s);
    const int32_t found = syntax_lookup(r->tree, name);
    if (found < 0 || r->tree->statements[found].kind != STATEMENT_EQUATION) {
        const char *nearest = found == UNKNOWN_NAME ? syntax_nearest(r->tree, name) : NULL;
        if (nearest != NULL)
            return fail_at(r, s, "'%s' is not a state; did you mean '%s'?", name, nearest);
        return fail_at(r, s,
                       "'%s' is not a state, so it has no initial value; add %s' = ..., or "
                       "remove this",
                       name, name);
    }
    statement *equation = r->tree->statements + found;
    if (s->derivative >= equation->derivative)
        return fail_at(r, s,
                       "the equation of '%s' is of order %d, so it fixes %s%s at the start; "
                       "remove this",
                       name, equation->derivative, name, primes(s->derivative));
    /* Whether a second one is a boundary condition shows once its time has a value. */
    if (equation->initial[s->derivative] < 0)
        equation->initial[s->derivative] = index;
    s->partner = found;
    return true;
}

static operation builtin_function(const char *name)
{
    static const struct {
        const char *name;
        operation op;
    } aliases[] = {{"ln", OP_LOG},
                   {"arcsin", OP_ASIN},
                   {"arccos", OP_ACOS},
                   {"arctan", OP_ATAN},
                   {"floor", OP_FLOOR}};
    for (slong i = 0; i < COUNT_OF(aliases); i++)
        if (equal_ignoring_case(name, aliases[i].name))
            return aliases[i].op;
    for (operation op = 0; op < OPERATION_COUNT; op++)
        if (operation_is_function(op) && equal_ignoring_case(name, OPERATIONS[op].spelling))
            return op;
    return OP_UNDEFINED;
}

/* The length of the first of two known names that were written together, or 0. */
static int first_of_two_names(const syntax *tree, const char *name)
{
    for (int split = (int)strlen(name) - 1; split > 0; split--) {
        char *first = string_copy_prefix(name, (size_t)split);
        const bool known = syntax_lookup(tree, first) >= 0;
        flint_free(first);
        if (known && (syntax_lookup(tree, name + split) >= 0 ||
                      strcmp(name + split, tree->time_ascii) == 0 ||
                      first_of_two_names(tree, name + split) > 0))
            return split;
        if (known)
            break;
    }
    return 0;
}

static bool is_usual_independent_variable(const char *name)
{
    static const char *const usual[] = {"x", "time", "tau", "xi"};
    for (slong i = 0; i < COUNT_OF(usual); i++)
        if (equal_ignoring_case(name, usual[i]))
            return true;
    return false;
}

static const char *first_state(const syntax *tree)
{
    const statement *s = tree->statements;
    while (s->kind != STATEMENT_EQUATION)
        s++;
    return statement_name(tree, s);
}

#define OR_A_SYMBOL " (`symbol` keeps a name with no value in a formula)"

static bool unknown_name(resolver *r, const item *use, int32_t found)
{
    const char *name = r->tree->names[use->name].ascii;
    if (found == AMBIGUOUS_NAME)
        return fail_at(r, use,
                       "'%s' matches several names that differ only in case; spell it as "
                       "it is defined",
                       name);
    if (use->kind == ITEM_CALL && feature_of_function(name) != NULL)
        return fail_at(r, use, "%s are not supported", feature_of_function(name));
    if (use->kind == ITEM_CALL && equal_ignoring_case(name, "diff"))
        return fail_at(r, use, MAPLE_DERIVATIVE);
    if (strcmp(name, "t") == 0)
        return fail_at(r, use, "the independent variable here is '%s'; write that for t",
                       r->tree->time_name);
    if (use->kind == ITEM_NAME && !r->tree->names_time && is_usual_independent_variable(name)) {
        const char *state = first_state(r->tree);
        return fail_at(r, use,
                       "unknown name '%s'; if it is the independent variable, write t for it, or "
                       "d%s/d%s for %s'; if it is a constant, give its value with par",
                       name, state, name, state);
    }
    if (builtin_function(name) != OP_UNDEFINED)
        return fail_at(r, use, "'%s' is a function; write %s(...)", name, name);
    if (strcmp(name, "e") == 0)
        return fail_at(r, use, "unknown name 'e'; write exp(x) for e^x, or define it");
    suggestion s = {.word = name};
    const char *nearest = syntax_nearest(r->tree, name);
    if (nearest != NULL)
        suggestion_offer(&s, nearest);
    for (operation op = 0; op < OPERATION_COUNT && use->kind == ITEM_CALL; op++)
        if (operation_is_function(op))
            suggestion_offer(&s, OPERATIONS[op].spelling);
    const int split = first_of_two_names(r->tree, name);
    if (split > 0)
        return fail_at(
            r, use, "unknown name '%s'; did you mean '%.*s', or the product %.*s*%s?" OR_A_SYMBOL,
            name, split, name, split, name, name + split);
    if (s.nearest != NULL)
        return fail_at(r, use, "unknown name '%s'; did you mean '%s'?%s", name, s.nearest,
                       use->kind == ITEM_NAME ? OR_A_SYMBOL : "");
    if (use->kind == ITEM_CALL)
        return fail_at(r, use, "unknown function '%s'; define it, as in %s(u) = ...", name, name);
    return fail_at(
        r, use,
        "unknown name '%s'; define it, as in par %s=1, or keep it in a formula with `symbol` %s",
        name, name, name);
}

static bool check_arguments(resolver *r, const item *use, int expected)
{
    if (use->arguments == expected)
        return true;
    return fail_at(r, use, "'%s' takes %d argument%s, not %d%s", r->tree->names[use->name].ascii,
                   expected, expected == 1 ? "" : "s", use->arguments,
                   use->arguments > expected ? "; if a comma is a decimal comma, write a point"
                                             : "; give them in parentheses");
}

static int32_t find_argument(const syntax *tree, const statement *s, const char *name, bool exact)
{
    for (int32_t i = s->first; i < s->body && s->kind == STATEMENT_FUNCTION; i++) {
        const char *argument = tree->names[tree->items[i].name].ascii;
        if (exact ? strcmp(argument, name) == 0 : equal_ignoring_case(argument, name))
            return i - s->first;
    }
    return -1;
}

/* `all` leaves out the names that more likely are built in, or a mistake. T is the time, as in
 * XPPAUT, unless the file writes t too. */
static bool is_kept(const resolver *r, const char *name)
{
    const syntax *tree = r->tree;
    const bool is_other =
        builtin_function(name) != OP_UNDEFINED || strcmp(name, "e") == 0 ||
        equal_ignoring_case(name, "pi") || equal_ignoring_case(name, "inf") ||
        (equal_ignoring_case(name, tree->time_ascii) && syntax_find(tree, tree->time_ascii) < 0) ||
        (!tree->names_time && (strcmp(name, "x") == 0 || strcmp(name, "time") == 0));
    return strcmp(name, "t") != 0 &&
           (kept_names_have(r->kept, name) || (kept_names_have(r->kept, "all") && !is_other));
}

/* As par name=1, where that value is never used. No other case of the name finds it. */
static int32_t declare(syntax *tree, const item *use)
{
    const int32_t body = (int32_t)tree->item_count++;
    tree->items[body] = (item){ITEM_INTEGER, .position = use->position, .target = 1};
    tree->statements[tree->statement_count] = (statement){
        STATEMENT_PARAMETER, use->name, use->position, use->length, body, body, .end = body + 1};
    return tree->names[use->name].definition = (int32_t)tree->statement_count++;
}

static bool resolve_name(resolver *r, const statement *s, item *use)
{
    const syntax *tree = r->tree;
    const char *name = tree->names[use->name].ascii;
    const bool defined = tree->names[use->name].definition >= 0;
    const bool builtin =
        !defined && (strcmp(name, tree->time_ascii) == 0 || strcmp(name, "pi") == 0);
    const int32_t similar = find_argument(tree, s, name, false);
    int32_t argument = find_argument(tree, s, name, true);
    if (argument < 0 && !defined && !builtin)
        argument = similar;
    if (argument >= 0) {
        use->kind = ITEM_ARGUMENT;
        use->target = argument;
        return true;
    }
    if (similar >= 0 && !r->warned_of_case) {
        r->warned_of_case = true;
        source_warn(r->source, use->position, r->job,
                    "'%s' is not read as the argument '%s', though XPPAUT would; rename one", name,
                    tree->names[tree->items[s->first + similar].name].ascii);
    }
    int32_t found = builtin ? UNKNOWN_NAME : syntax_lookup(tree, name);
    if (found == UNKNOWN_NAME && !builtin && is_kept(r, name))
        found = declare(r->tree, use);
    if (found == UNKNOWN_NAME &&
        (equal_ignoring_case(name, tree->time_ascii) || equal_ignoring_case(name, "pi"))) {
        use->kind = ITEM_OPERATION;
        use->op = equal_ignoring_case(name, tree->time_ascii) ? OP_TIME : OP_PI;
        return true;
    }
    if (found == UNKNOWN_NAME && equal_ignoring_case(name, "inf")) {
        use->kind = ITEM_INFINITY;
        return true;
    }
    if (found < 0)
        return unknown_name(r, use, found);
    const statement *definition = tree->statements + found;
    if (definition->kind == STATEMENT_FUNCTION && !statement_is_of_time(tree, definition))
        return check_arguments(r, use, definition->body - definition->first);
    use->kind = ITEM_REFERENCE;
    use->target = found;
    return true;
}

/* name(...) where the name is not a function: x(t), x(0), or a mistake. */
static bool resolve_value_call(resolver *r, item *use, const statement *definition)
{
    const item *last = use - 1;
    const char *name = r->tree->names[use->name].ascii;
    const bool of_time = (last->kind == ITEM_OPERATION && last->op == OP_TIME) ||
                         (last->kind == ITEM_ARGUMENT &&
                          strcmp(r->tree->names[last->name].ascii, r->tree->time_ascii) == 0);
    const bool state = definition->kind == STATEMENT_EQUATION;
    if (use->arguments == 1 && of_time && definition->kind != STATEMENT_PARAMETER)
        use->kind = ITEM_REFERENCE;
    else if (use->arguments == 1 && state && last->kind == ITEM_NUMBER)
        use->kind = ITEM_INITIAL_VALUE;
    else
        return fail_at(r, use, "'%s' is not a function; for a product write %s*(...)%s", name, name,
                       state ? " (delays, as in x(t-1), are not supported)" : "");
    return true;
}

static bool resolve_call(resolver *r, const statement *s, item *use)
{
    const syntax *tree = r->tree;
    const char *name = tree->names[use->name].ascii;
    use->target = syntax_lookup(tree, name);
    const statement *definition = use->target >= 0 ? tree->statements + use->target : NULL;
    use->op = builtin_function(name);
    if (find_argument(tree, s, name, true) >= 0 && use->op == OP_UNDEFINED)
        return fail_at(r, use, "'%s' is not a function; for a product write %s*(...)", name, name);
    /* A model's own sec or Cot comes first, whatever it is. XPPAUT has none of them. */
    if (operation_is_reciprocal(use->op) && use->target != UNKNOWN_NAME)
        use->op = OP_UNDEFINED;
    const bool own = tree->names[use->name].definition >= 0 || use->op == OP_UNDEFINED;
    if (definition != NULL && definition->kind == STATEMENT_FUNCTION && own) {
        use->kind = ITEM_FUNCTION;
        return check_arguments(r, use, definition->body - definition->first);
    }
    if (use->op != OP_UNDEFINED) {
        use->kind = ITEM_OPERATION;
        return check_arguments(r, use, OPERATIONS[use->op].operands);
    }
    if (definition == NULL || (use->arguments > 1 && feature_of_function(name) != NULL))
        return unknown_name(r, use, use->target);
    return resolve_value_call(r, use, definition);
}

static bool resolve_derivative(resolver *r, const statement *s, item *use)
{
    const syntax *tree = r->tree;
    const char *name = tree->names[use->name].ascii;
    use->target = syntax_lookup(tree, name);
    const bool argument = find_argument(tree, s, name, true) >= 0;
    if (use->target == AMBIGUOUS_NAME && !argument)
        return unknown_name(r, use, use->target);
    if (argument || use->target < 0 || tree->statements[use->target].kind != STATEMENT_EQUATION)
        return fail_at(r, use, "'%s' is not a state, so write its derivative out", name);
    const statement *equation = tree->statements + use->target;
    if (use->kind == ITEM_NAME)
        use->kind = ITEM_REFERENCE;
    else if (!resolve_value_call(r, use, equation))
        return false;
    if (use->derivative < equation->derivative ||
        (use->derivative == equation->derivative && s == equation && use->kind == ITEM_REFERENCE))
        return true;
    return fail_at(r, use,
                   "%s%s is not a state, since the equation of '%s' is of order %d; put its "
                   "right-hand side here instead",
                   name, primes(use->derivative), name, equation->derivative);
}

static bool resolve_statement(resolver *r, int32_t index)
{
    const statement *s = r->tree->statements + index;
    if (s->kind == STATEMENT_INITIAL && !attach_initial_value(r, index))
        return false;
    for (int32_t i = s->first; i < s->end; i++) {
        item *use = r->tree->items + i;
        if ((use->derivative > 0 && !resolve_derivative(r, s, use)) ||
            (use->kind == ITEM_NAME && !resolve_name(r, s, use)) ||
            (use->kind == ITEM_CALL && !resolve_call(r, s, use)))
            return false;
    }
    return true;
}

bool syntax_resolve(syntax *tree, const source_text *source, const kept_names *kept, job *j)
{
    resolver r = {tree, source, kept, j, false, false};
    if (kept->count > 0) { /* so that declaring one moves nothing */
        RESERVE(tree->statements, tree->statement_capacity,
                tree->statement_count + tree->name_count);
        RESERVE(tree->items, tree->item_capacity, tree->item_count + tree->name_count);
    }
    slong states = 0;
    for (int32_t i = 0; i < tree->statement_count; i++) {
        const statement *s = tree->statements + i;
        states += s->kind == STATEMENT_EQUATION ? s->derivative : 0;
        if (states > MAX_STATES)
            return fail_at(&r, s, "a model is limited to %d states", MAX_STATES);
        if (s->kind != STATEMENT_INITIAL && s->kind != STATEMENT_OPTION && !define(&r, i))
            return false;
    }
    const int32_t diff = syntax_lookup(tree, "diff");
    if (states == 0 && diff >= 0)
        return fail_at(&r, tree->statements + diff, MAPLE_DERIVATIVE);
    if (states == 0)
        return job_fail(j, VARIT_BAD_INPUT,
                        "%s:1:1: the model has no differential equation; add "
                        "one, as in x' = -x",
                        source->name);
    for (int32_t i = 0; i < tree->statement_count; i++)
        if (!resolve_statement(&r, i))
            return false;
    return true;
}
