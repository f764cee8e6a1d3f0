/* Python, MATLAB and C. States are array elements, so no name from the model reaches the code. */
#include "emit/code/code.h"

static void add_comment(text *out, const code_plan *plan, const char *mark)
{
    for (const char *line = text_string(&plan->comment); *line != '\0';
         line = strchr(line, '\n') + 1)
        text_format(out, "%s%.*s\n", mark, (int)strcspn(line, "\n"), line);
}

/* So that 1/3 is not a division of integers. */
static void add_double(text *out, const char *number, slong length)
{
    const char *slash = memchr(number, '/', (size_t)length);
    if (slash != NULL) {
        text_format(out, "%.*s.0/", (int)(slash - number), number);
        length -= slash + 1 - number;
        number = slash + 1;
    }
    text_append(out, number, length);
    text_add(out, (slong)strspn(number, "0123456789") >= length ? ".0" : "");
}

static void add_sum(sink *out, const code_plan *plan, const dialect *d, slong state,
                    const char *between)
{
    term_speller speller;
    term_speller_init(&speller, d, &plan->formula, plan->formula.pieces);
    const formula_sum *sums = plan->formula.pieces->sums;
    const slong divisor = formula_divisor(&plan->formula, plan->formula.pieces, state);
    text_add(&out->text, divisor >= 0 ? "(" : "");
    spell_one_sum(out, &speller, sums + state, between);
    if (divisor >= 0) {
        /* MATLAB divides elements as it multiplies them, with a point before the sign. */
        text_format(&out->text, ")%s%s/ (", between, *d->times == '.' ? "." : "");
        spell_one_sum(out, &speller, sums + divisor, between);
        text_add(&out->text, ")");
    }
    term_speller_clear(&speller);
}

static void add_numbers(sink *out, const double *numbers, slong count, const char *line_break)
{
    enum { PER_LINE = 4 }; /* of 17 digits each, they fill about 100 columns */
    for (slong i = 0; i < count && sink_drain(out); i++) {
        text_add(&out->text, i == 0 ? "" : i % PER_LINE == 0 ? line_break : ", ");
        text_add_literal(&out->text, numbers[i]);
    }
}

/* A row for each piece and state. */
static void add_series(sink *out, const code_plan *plan, const char *open, const char *line_break,
                       const char *close)
{
    for (slong row = 0; row < plan->fit.pieces * plan->problem->states; row++) {
        text_add(&out->text, open);
        add_numbers(out, plan->fit.series[row], plan->fit.terms, line_break);
        text_add(&out->text, close);
    }
}

void write_code_python(sink *out, const code_plan *plan)
{
    static const function_names numpy = {"np.exp(", ")", "np.cos(", "np.sin(", ")"};
    static const dialect python = {"t", "*", "", "**", "", &numpy, add_double, add_double, true};
    text *t = &out->text;
    add_comment(t, plan, "# ");
    text_add(t, "import numpy as np\n");
    if (plan->fitted) {
        text_add(t, "\nBREAKS = np.array([\n    ");
        add_numbers(out, plan->fit.breaks, plan->fit.pieces + 1, ",\n    ");
        text_add(t, "])\nSERIES = np.array([\n");
        add_series(out, plan, "    [", ",\n     ", "],\n");
        text_format(t, "]).reshape(%ld, %ld, %ld).T\n", plan->fit.pieces, plan->problem->states,
                    plan->fit.terms);
    }
    text_format(t,
                "\n\ndef solution(t):\n"
                "    \"\"\"The states at t, a scalar or an array, along the first axis.\"\"\"\n"
                "    t = np.asarray(t, dtype=float)\n"
                "    inside = (t >= %s) & (t <= %s)\n"
                "    t = np.where(inside, t, %s)\n"
                "    u = np.zeros((%ld,) + t.shape)\n",
                plan->low.bytes, plan->high.bytes, plan->low.bytes, plan->problem->states);
    if (plan->fitted)
        text_add(t, "    piece = np.searchsorted(BREAKS[1:-1], t)\n"
                    "    x = 2*(t - BREAKS[piece])/(BREAKS[piece + 1] - BREAKS[piece]) - 1\n"
                    "    after = u\n"
                    "    for terms in SERIES[:0:-1]:\n"
                    "        u, after = terms[:, piece] + 2*x*u - after, u\n"
                    "    u = SERIES[0][:, piece] + x*u - after\n");
    for (slong i = 0; i < plan->problem->states && !plan->fitted; i++) {
        text_format(t, "    u[%ld] = (\n        ", i);
        add_sum(out, plan, &python, i, "\n        ");
        text_add(t, ")\n");
    }
    text_add(t, "    return np.where(inside, u, np.nan)\n");
}

void write_code_matlab(sink *out, const code_plan *plan)
{
    static const dialect matlab = {"t",        ".*",       "",  ".^", "", &USUAL_FUNCTIONS,
                                   add_double, add_double, true};
    const slong states = plan->problem->states;
    text *t = &out->text;
    text_add(t, "function u = solution(t)\n");
    add_comment(t, plan, "% ");
    text_add(t,
             "% u has a row for each state and a column for each time. Save this as solution.m.\n");
    if (plan->fitted) {
        text_add(t, "persistent breaks series\nif isempty(breaks)\n  breaks = [ ...\n    ");
        add_numbers(out, plan->fit.breaks, plan->fit.pieces + 1, ", ...\n    ");
        text_add(t, "];\n  series = [\n");
        add_series(out, plan, "    ", ", ...\n      ", "\n");
        text_add(t, "  ];\nend\n");
    }
    text_format(t,
                "t = reshape(double(t), 1, []);\n"
                "outside = ~(t >= %s & t <= %s);\n"
                "t(outside) = %s;\n"
                "u = zeros(%ld, numel(t));\n",
                plan->low.bytes, plan->high.bytes, plan->low.bytes, states);
    if (plan->fitted)
        text_format(t,
                    "piece = interp1(breaks, 1:numel(breaks), min(max(t, breaks(1)), breaks(end)), "
                    "'previous');\n"
                    "piece = min(piece, numel(breaks) - 1);\n"
                    "x = 2*(t - breaks(piece))./(breaks(piece + 1) - breaks(piece)) - 1;\n"
                    "for state = 1:%ld\n"
                    "  terms = series((piece - 1)*%ld + state, :).';\n"
                    "  next = 0;\n"
                    "  after = 0;\n"
                    "  for k = size(terms, 1):-1:2\n"
                    "    current = terms(k, :) + 2*x.*next - after;\n"
                    "    after = next;\n"
                    "    next = current;\n"
                    "  end\n"
                    "  u(state, :) = terms(1, :) + x.*next - after;\n"
                    "end\n",
                    states, states);
    for (slong i = 0; i < states && !plan->fitted; i++) {
        text_format(t, "u(%ld, :) = ", i + 1);
        add_sum(out, plan, &matlab, i, " ...\n    ");
        text_add(t, ";\n");
    }
    text_add(t, "u(:, outside) = NaN;\nend\n");
}

static void add_c_series_sum(text *t, const code_plan *plan)
{
    text_format(
        t,
        "    int piece = 0;\n"
        "    for (int last = %ld; piece < last;) {\n"
        "        const int middle = (piece + last + 1) / 2;\n"
        "        if (t >= breaks[middle])\n"
        "            piece = middle;\n"
        "        else\n"
        "            last = middle - 1;\n"
        "    }\n"
        "    const double x = 2 * (t - breaks[piece]) / (breaks[piece + 1] - breaks[piece]) - 1;\n"
        "    for (int state = 0; state < %ld; state++) {\n"
        "        const double *terms = series[piece * %ld + state];\n"
        "        double next = 0, after = 0;\n"
        "        for (int k = %ld; k > 0; k--) {\n"
        "            const double current = terms[k] + 2 * x * next - after;\n"
        "            after = next;\n"
        "            next = current;\n"
        "        }\n"
        "        out[state] = terms[0] + x * next - after;\n"
        "    }\n",
        plan->fit.pieces - 1, plan->problem->states, plan->problem->states, plan->fit.terms - 1);
}

void write_code_c(sink *out, const code_plan *plan)
{
    static const dialect c = {"t",        " * ",      "pow(", ", ", ")", &USUAL_FUNCTIONS,
                              add_double, add_double, true};
    text *t = &out->text;
    text_add(t, "/*\n");
    add_comment(t, plan, " * ");
    text_add(t, " */\n#include <math.h>\n\nvoid solution(double t, double *out);\n\n");
    if (plan->fitted) {
        text_add(t, "static const double breaks[] = {\n    ");
        add_numbers(out, plan->fit.breaks, plan->fit.pieces + 1, ",\n    ");
        text_format(t, "};\nstatic const double series[][%ld] = {\n", plan->fit.terms);
        add_series(out, plan, "    {", ",\n     ", "},\n");
        text_add(t, "};\n\n");
    }
    text_format(t,
                "void solution(double t, double *out)\n{\n"
                "    if (!(t >= %s && t <= %s)) {\n"
                "        for (int state = 0; state < %ld; state++)\n"
                "            out[state] = NAN;\n"
                "        return;\n"
                "    }\n",
                plan->low.bytes, plan->high.bytes, plan->problem->states);
    if (plan->fitted)
        add_c_series_sum(t, plan);
    for (slong i = 0; i < plan->problem->states && !plan->fitted; i++) {
        text_format(t, "    out[%ld] = ", i);
        add_sum(out, plan, &c, i, "\n        ");
        text_add(t, ";\n");
    }
    text_add(t, "}\n");
}
