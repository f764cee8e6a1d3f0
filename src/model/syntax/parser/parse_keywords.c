#include "model/syntax/parser/parse_keywords.h"

#include "model/syntax/parser/parse_expression.h"
#include "model/syntax/parser/parse_mistakes.h"
#include "model/syntax/parser/parse_statement.h"
#include "model/syntax/parser/unsupported.h"
#include "model/syntax/remarks.h"
#include "support/spelling.h"
#include "support/unicode.h"

typedef enum { READ_LIST, PASS_OVER, BOUNDARY, REFUSE, END_FILE } treatment;

/* A word selects the first row that it abbreviates. */
static const struct {
    const char *word;
    treatment action;
    statement_kind kind;
    const char *feature;
} KEYWORDS[] = {
    {"parameters", READ_LIST, STATEMENT_PARAMETER, NULL},
    {"params", READ_LIST, STATEMENT_PARAMETER, NULL},
    {"pars", READ_LIST, STATEMENT_PARAMETER, NULL},
    {"parms", READ_LIST, STATEMENT_PARAMETER, NULL},
    {"numbers", READ_LIST, STATEMENT_PARAMETER, NULL},
    {"initials", READ_LIST, STATEMENT_INITIAL, NULL},
    {"initialize", READ_LIST, STATEMENT_INITIAL, NULL},
    {"inits", READ_LIST, STATEMENT_INITIAL, NULL},
    {"auxiliary", READ_LIST, STATEMENT_AUX, NULL},
    {.word = "done", .action = END_FILE},
    {.word = "bdry", .action = BOUNDARY},
    {.word = "bndry", .action = BOUNDARY},
    {.word = "boundary", .action = BOUNDARY},
    {.word = "set", .action = PASS_OVER},
    {.word = "only", .action = PASS_OVER},
    {.word = "options", .action = REFUSE, .feature = "option files (options)"},
    {.word = "wiener", .action = REFUSE, .feature = "noise terms (wiener)"},
    {.word = "markov", .action = REFUSE, .feature = "noise terms (markov)"},
    {.word = "global", .action = REFUSE, .feature = "events (global)"},
    {.word = "table", .action = REFUSE, .feature = "tables (table)"},
    {.word = "tabular", .action = REFUSE, .feature = "tables (table)"},
    {.word = "volterra", .action = REFUSE, .feature = "integral equations (volterra)"},
    {.word = "solve", .action = REFUSE, .feature = "algebraic equations (solv)"},
    {.word = "special", .action = REFUSE, .feature = "arrays and networks (special)"},
    {.word = "export", .action = REFUSE, .feature = "compiled functions (export)"},
};

/* XPPAUT's other options, which it knows by these prefixes. None changes the equations. */
static const char IGNORED_OPTIONS[] =
    "atol auto axes back band bell big bound but color delay dfdraw dfgrid ds dtmax dtmin dwcolor "
    "eps fold forecolor grads height hist jac_eps logfile lt maxstor multiwin mwcolor ncdraw ncol "
    "newt_ njmp nmax nmesh norm nout nplot npr ntst output parmax parmin phi plotfmt poi "
    "postprocess ps_ quiet range runnow s1 s2 s3 sec seed shi simplot slo small smc spc spec stoch "
    "theta tol tor_per trans tutorial uec umc upc vmaxpts width xhi xlo xmax xmin xnc xp yhi ylo "
    "ymax ymin ync yp zmax zmin zp ";

static bool starts_with(const char *string, const char *prefix, slong length)
{
    for (slong i = 0; i < length; i++)
        if (lower_case(string[i]) != lower_case(prefix[i]))
            return false;
    return true;
}

static void pass_over_line(parser *p)
{
    p->current = lex(p->content, skip_line(p->content, p->current.position));
}

/* Steps over the comma or the blank between two entries of a list. */
static bool next_entry(parser *p)
{
    const token next = parser_after(p, p->current);
    if (token_is_sign(p->current, ',') && next.kind != TOKEN_NUMBER) {
        parser_advance(p);
        return true;
    }
    const bool another =
        p->current.kind == TOKEN_NAME && p->current.position > token_end(p->previous) &&
        (token_is_sign(next, '=') || token_is_sign(next, '(') || token_primes(next) > 0);
    return another || token_ends_statement(p->current) ||
           parser_unexpected(p, "',' or the end of the line");
}

static bool parse_entry(parser *p, statement_kind kind)
{
    token name = p->current;
    if (name.kind != TOKEN_NAME)
        return parser_fail(p, name, "expected name=value here");
    /* XPPAUT's own examples call outputs P.E. and K.E. */
    while (kind == STATEMENT_AUX &&
           (p->content[token_end(name)] == '.' || is_letter(p->content[token_end(name)])))
        name.length++;
    p->current = name;
    parser_advance(p);
    statement s;
    if (!parser_begin_statement(p, &s, kind, name))
        return false;
    if (kind == STATEMENT_INITIAL && !parse_primes(p, &s.derivative))
        return false;
    if (kind == STATEMENT_INITIAL && token_is_sign(p->current, '(')) {
        if (!parse_expression(p))
            return false;
    }
    return parser_finish_statement(p, &s);
}

static bool parse_list(parser *p, statement_kind kind)
{
    bool ok = parser_screen_statement(p, true);
    do
        ok = ok && parse_entry(p, kind) && next_entry(p);
    while (ok && !token_ends_statement(p->current));
    return ok;
}

static bool unknown_keyword(parser *p, token word)
{
    char *spelt = string_copy_prefix(p->content + word.position, (size_t)word.length);
    static const char *const usual[] = {"par", "param", "number", "init", "aux", "done"};
    suggestion s = {.word = spelt};
    for (slong i = 0; i < COUNT_OF(usual); i++)
        suggestion_offer(&s, usual[i]);
    if (s.nearest != NULL)
        (void)parser_fail(p, word, "unknown keyword '%s'; did you mean '%s'?", spelt, s.nearest);
    else
        (void)parser_fail(p, word,
                          "cannot read this line; write x' = ..., name = ..., par ..., "
                          "init ... or aux ..., and start a comment with '#'");
    flint_free(spelt);
    return false;
}

/* A boundary condition has no '='. Without this check, "b x = 3" would vanish. */
static bool is_safe_to_pass_over(const parser *p, const char *keyword)
{
    for (token t = p->current; !token_ends_statement(t); t = parser_after(p, t)) {
        if (token_is_sign(t, '{') && keyword[0] == 's')
            return true;
        if (token_is_sign(t, '='))
            return false;
    }
    return true;
}

bool parse_keyword_line(parser *p, bool *done)
{
    const token word = p->current;
    slong row = 0;
    while (row < COUNT_OF(KEYWORDS) &&
           !starts_with(KEYWORDS[row].word, p->content + word.position, word.length))
        row++;
    if (row == COUNT_OF(KEYWORDS))
        return unknown_keyword(p, word);
    parser_advance(p);
    switch (KEYWORDS[row].action) {
    case READ_LIST: return parse_list(p, KEYWORDS[row].kind);
    case REFUSE: return parser_refuse(p, word, KEYWORDS[row].feature);
    case BOUNDARY:
    case PASS_OVER:
        if (!is_safe_to_pass_over(p, KEYWORDS[row].word))
            return parser_fail(p, word,
                               "this is not an XPPAUT '%s' line; give values with par or "
                               "init",
                               KEYWORDS[row].word);
        if (KEYWORDS[row].action == BOUNDARY && !p->warned_of_boundary) {
            p->warned_of_boundary = true;
            source_warn(p->source, word.position, p->job,
                        "boundary conditions (bdry) are passed over: varit solves the initial "
                        "value problem, not the boundary value problem");
        }
        pass_over_line(p);
        return true;
    default: *done = true; return token_ends_statement(p->current) || unknown_keyword(p, word);
    }
}

static bool is_ignored_option(const char *name)
{
    for (const char *prefix = IGNORED_OPTIONS; *prefix != '\0'; prefix += strcspn(prefix, " ") + 1)
        if (starts_with(name, prefix, (slong)strcspn(prefix, " ")))
            return true;
    return false;
}

static bool pass_over_option(parser *p)
{
    const token name = p->current;
    const char *spelt = p->content + name.position;
    parser_advance(p);
    if (!token_is_sign(p->current, '='))
        return parser_fail(p, name, "expected option=value, as in total=40");
    if (starts_with(spelt, "meth", 4) || starts_with(spelt, "nout", 4) ||
        starts_with(spelt, "njmp", 4) || starts_with(spelt, "trans", 5) ||
        starts_with(spelt, "bound", 5))
        syntax_remark(p->tree, name.position, name.length,
                      "XPPAUT obeys this option, and varit passes over it");
    const slong value = parser_after(p, p->current).position;
    if (starts_with(spelt, "meth", 4)) {
        if (lower_case(p->content[value]) == 'd')
            return parser_refuse(p, name, "maps (meth=discrete)");
    } else if (starts_with(spelt, "dll_", 4)) {
        return parser_refuse(p, name, "compiled functions (dll_lib)");
    } else if (!is_ignored_option(spelt) && !p->warned_of_option) {
        p->warned_of_option = true;
        source_warn(p->source, name.position, p->job,
                    "unknown option '%.*s' is passed over; varit reads t0, total and dt",
                    FLINT_MIN(name.length, 60), spelt);
    }
    slong end = value;
    for (token t = lex(p->content, end);
         !token_ends_statement(t) && !token_is_sign(t, ',') && t.position == end;
         t = lex(p->content, end))
        end = token_end(t);
    p->current = lex(p->content, end);
    if (token_is_sign(p->current, ','))
        parser_advance(p);
    return true;
}

bool parse_options(parser *p)
{
    parser_advance(p);
    while (!token_ends_statement(p->current)) {
        if (p->current.kind != TOKEN_NAME)
            return parser_fail(p, p->current, "expected option=value, as in total=40");
        int32_t option = 0;
        while (option < SPAN_OPTION_COUNT &&
               !parser_is_word(p, p->current, SPAN_OPTION_NAMES[option]))
            option++;
        if (option == SPAN_OPTION_COUNT) {
            if (!pass_over_option(p))
                return false;
            continue;
        }
        const token equals = parser_after(p, p->current);
        if (equals.position > token_end(p->current) ||
            parser_after(p, equals).position > token_end(equals))
            syntax_remark(p->tree, p->current.position, p->current.length,
                          "XPPAUT does not read an option with blanks around its '='");
        if (!parse_entry(p, STATEMENT_OPTION) || !next_entry(p))
            return false;
        p->tree->statements[p->tree->statement_count - 1].partner = option;
    }
    return true;
}
