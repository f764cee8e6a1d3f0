#include "emit/symbolic/safe_names.h"

#include "emit/latex.h"
#include "support/unicode.h"

/* With a blank on each side. Those of every system are ours, or constants and functions in most. */
static const char IN_ALL[] =
    " t solution symbols I E D N O beta gamma lambda pi Pi exp log ln log10 "
    "sqrt sin cos tan asin acos atan arcsin arccos arctan sinh cosh tanh ";
static const char IN_PYTHON[] =
    " Add Integer Symbol False None True and as assert async await break class continue def del "
    "elif else except finally for from global if import in is nonlocal not or pass raise return "
    "try while with yield ";
static const char IN_MAPLE[] =
    " Beta Catalan Chi Digits FAIL GAMMA NULL Order Psi Zeta and assuming break by catch "
    "description do done elif else end error export false fi finally for from global if implies in "
    "infinity intersect local minus mod module next not od option options or proc quit read return "
    "save stop subset then to true try undefined union until use uses while xor ";

static bool lists(const char *list, const char *name)
{
    const size_t length = strlen(name);
    for (const char *found = list; (found = strstr(found + 1, name)) != NULL;)
        if (found[-1] == ' ' && found[length] == ' ')
            return true;
    return false;
}

static bool is_reserved(const char *name, syntax_kind kind)
{
    const size_t stem = strlen("solution"); /* a list numbers it */
    if (lists(IN_ALL, name) || (strncmp(name, "solution", stem) == 0 &&
                                name[stem + strspn(name + stem, "0123456789")] == '\0'))
        return true;
    if (kind != SYNTAX_MATHEMATICA)
        return lists(kind == SYNTAX_SYMPY ? IN_PYTHON : IN_MAPLE, name);
    /* Its own names are words with a capital, a few with a number after them, and some letters. */
    const size_t letters = strcspn(name, "0123456789");
    return letters == 0 || (*name != lower_case(*name) && (letters > 1 || lists(" C K ", name)));
}

static bool is_taken(char *const *names, slong count, const char *name)
{
    for (slong k = 0; k < count; k++)
        if (names[k] != NULL && strcmp(names[k], name) == 0)
            return true;
    return false;
}

/* Mathematica reads an underscore as a pattern, and its own names never start in lower case. */
static char *name_for_system(char *const *names, slong count, const char *ascii, syntax_kind kind)
{
    text name = {0};
    for (const char *c = ascii; *c != '\0'; c++)
        if (*c != '_' || kind != SYNTAX_MATHEMATICA)
            text_add_byte(&name, *c);
    while (is_reserved(text_string(&name), kind) || is_taken(names, count, text_string(&name))) {
        char *stem = text_release(&name);
        text_format(&name, kind == SYNTAX_MATHEMATICA ? "v%s" : "%s_", stem);
        flint_free(stem);
    }
    return text_release(&name);
}

/* dx_0 would read as a differential. Its braces keep a power clear of the primes. */
static void add_latex_name(text *out, const varit_model *model, const variable *symbol)
{
    if (symbol->derivative > 0) {
        const slong state = model->meanings[symbol->statement].state + symbol->derivative;
        text_add(out, "{");
        latex_add_name(out, model->variables[state].ascii, "0");
        text_add(out, "}");
    } else if (strcmp(symbol->ascii, "hbar") == 0) {
        text_add(out, "\\hbar");
    } else {
        latex_add_name(out, symbol->ascii, NULL);
    }
}

char **safe_names_new(const varit_model *model, syntax_kind kind)
{
    char **names = NEW(char *, model->symbol_count);
    for (slong k = 0; k < model->symbol_count; k++) {
        const variable *symbol = model->symbols + k;
        text name = {0};
        if (kind == SYNTAX_MODEL)
            text_add(&name, symbol->name);
        else if (kind == SYNTAX_LATEX)
            add_latex_name(&name, model, symbol);
        names[k] =
            name.length > 0 ? text_release(&name) : name_for_system(names, k, symbol->ascii, kind);
    }
    return names;
}
