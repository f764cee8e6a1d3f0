#include "emit/latex.h"

#include "model/syntax/letters.h"
#include "support/rational.h"
#include "support/unicode.h"

/* The other Greek capitals, and omicron, look like Latin letters and have no command. */
static bool has_command(const char *word, slong length)
{
    static const char capitals[] = " Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ";
    if (length == 0 || greek_prefix(word) != length || strncmp(word, "omicron", 7) == 0)
        return false;
    return word[0] == lower_case(word[0]) ||
           memmem(capitals, sizeof capitals, word, (size_t)length) != NULL;
}

static void add_word(text *out, const char *word, slong length, const char *font)
{
    if (has_command(word, length)) {
        text_format(out, "\\%.*s", (int)length, word);
    } else if ((length == 1 && is_letter(*word)) || (slong)strspn(word, "0123456789") >= length) {
        text_append(out, word, length);
    } else {
        text_format(out, "%s{", font);
        for (slong i = 0; i < length; i++)
            text_format(out, word[i] == '_' ? "\\%c" : "%c", word[i]);
        text_add(out, "}");
    }
}

static void add_subscripted(text *out, const char *ascii, slong length, const char *index)
{
    slong base = 1 + (slong)strcspn(ascii + 1, "_'");
    slong subscript = base + 1;
    if (subscript >= length) {
        for (base = length; base > 1 && is_digit(ascii[base - 1]);)
            base--;
        subscript = base;
    }
    add_word(out, ascii, base, "\\mathit");
    if (subscript == length && index == NULL)
        return;
    text_add(out, "_{");
    add_word(out, ascii + subscript, length - subscript, "\\mathrm");
    text_format(out, "%s%s}", subscript < length && index != NULL ? "," : "",
                index != NULL ? index : "");
}

void latex_add_name(text *out, const char *ascii, const char *index)
{
    enum { MOST_PRIMES = 3 }; /* more are hard to count */
    const slong length = (slong)strcspn(ascii, "'");
    const slong derivative = (slong)strlen(ascii + length);
    add_subscripted(out, ascii, length, index);
    if (derivative > MOST_PRIMES)
        text_format(out, "^{(%ld)}", derivative);
    else
        text_add(out, ascii + length);
}

void latex_add_number(text *out, const char *number, slong length)
{
    const char *slash = memchr(number, '/', (size_t)length);
    const char *end = number + length;
    if (slash != NULL) {
        text_add(out, *number == '-' ? "-\\frac{" : "\\frac{");
        number += *number == '-';
        text_format(out, "%.*s}{%.*s}", (int)(slash - number), number, (int)(end - slash - 1),
                    slash + 1);
        return;
    }
    const char *mark = number;
    while (mark < end && lower_case(*mark) != 'e')
        mark++;
    text_append(out, number, mark - number);
    if (mark == end)
        return;
    const char *digits = mark + 1;
    const bool negative = *digits != '+' && !is_digit(*digits);
    while (digits + 1 < end && (!is_digit(*digits) || *digits == '0'))
        digits++;
    text_format(out, " \\times 10^{%s%.*s}", negative ? "-" : "", (int)(end - digits), digits);
}

void latex_add_rational(text *out, const fmpq_t value)
{
    text plain = {0};
    text_add_rational(&plain, value);
    latex_add_number(out, plain.bytes, plain.length);
    text_clear(&plain);
}

void latex_add_text(text *out, const char *string)
{
    static const char *const commands[][2] = {{"\\", "\\textbackslash{}"},
                                              {"^", "\\textasciicircum{}"},
                                              {"~", "\\textasciitilde{}"},
                                              {"<", "\\textless{}"},
                                              {">", "\\textgreater{}"},
                                              {"|", "\\textbar{}"},
                                              {"`", "\\`{}"},
                                              {"\"", "''"},
                                              {"--", "-{}-"},
                                              {"é", "\\'e"},
                                              {"\n", "\n"}};
    while (*string != '\0') {
        slong row = 0;
        while (row < COUNT_OF(commands) &&
               strncmp(string, commands[row][0], strlen(commands[row][0])) != 0)
            row++;
        uint32_t c = 0;
        const int size = utf8_decode(&c, string);
        if (row < COUNT_OF(commands))
            text_add(out, commands[row][1]);
        else if (size != 1 || c < ' ' || c == 0x7F) /* pdflatex stops at most other characters */
            text_add(out, "?");
        else
            text_format(out, strchr("#$%&_{}", (int)c) != NULL ? "\\%c" : "%c", (char)c);
        string += row < COUNT_OF(commands) ? strlen(commands[row][0]) : (size_t)FLINT_MAX(size, 1);
    }
}

typedef struct {
    const char *at, *end;
} reader;

static double width_of_group(reader *r, bool script);

static double width_of_command(reader *r, bool script)
{
    const char *name = r->at;
    while (r->at < r->end && is_letter(*r->at))
        r->at++;
    if (r->at == name) /* a space or an escaped character */
        return r->at++, 3;
    if (strncmp(name, "frac", 4) == 0) {
        r->at++;
        const double top = width_of_group(r, script);
        r->at++;
        const double bottom = width_of_group(r, script);
        return 4 + (top > bottom ? top : bottom);
    }
    if (strncmp(name, "math", 4) == 0 || strncmp(name, "left", 4) == 0 ||
        strncmp(name, "right", 5) == 0)
        return 2;
    return greek_prefix(name) > 0 ? 7 : 13;
}

static double width_of_group(reader *r, bool script)
{
    double width = 0;
    const double shrink = script ? 0.8 : 1;
    while (r->at < r->end) {
        const char c = *r->at++;
        if (c == '}')
            break;
        if (c == '\\')
            width += width_of_command(r, script);
        else if (c == '{')
            width += width_of_group(r, script || r->at[-2] == '^' || r->at[-2] == '_');
        else if (strchr("+-=<>", c) != NULL)
            width += script ? 6.3 : 13.4;
        else if (strchr(".,()[]'", c) != NULL)
            width += 4 * shrink;
        else if (strchr(" ^_", c) == NULL)
            width += shrink * (is_digit(c)                                  ? 5
                               : c == lower_case(c) && c != 'm' && c != 'w' ? 5.8
                                                                            : 9);
    }
    return width;
}

double latex_width(const char *math, slong length)
{
    reader r = {math, math + length};
    return width_of_group(&r, false);
}

latex_equations latex_equations_begin(sink *out, double widest_left)
{
    text_add(&out->text, "{\\allowdisplaybreaks\n\\begin{align*}\n");
    return (latex_equations){out, LATEX_LINE_WIDTH - widest_left - 20, 0, 0};
}

/* TeX holds a whole align in memory, so a long one is cut into several. */
static void end_line(latex_equations *e)
{
    enum { MOST_LINES = 300 }; /* several pages, so most formulas stay in one */
    text_add(&e->out->text,
             ++e->lines % MOST_LINES == 0 ? "\n\\end{align*}\n\\begin{align*}\n" : " \\\\\n");
    e->used = 0;
    sink_drain(e->out);
}

void latex_equations_start(latex_equations *e, const char *left)
{
    if (e->lines > 0 || e->used > 0)
        end_line(e);
    text_format(&e->out->text, "%s &=", left);
}

void latex_equations_add(latex_equations *e, const char *part, slong length)
{
    const double width = latex_width(part, length);
    if (e->used > 0 && e->used + width > e->room) {
        end_line(e);
        text_add(&e->out->text, "&\\quad {}");
    }
    text_add(&e->out->text, " ");
    text_append(&e->out->text, part, length);
    e->used += width;
}

void latex_equations_end(latex_equations *e)
{
    text_add(&e->out->text, "\n\\end{align*}}\n");
}
