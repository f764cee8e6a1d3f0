#include "emit/show/recursion.h"

#include "emit/latex.h"
#include "emit/show/expression.h"
#include "emit/show/multiplier.h"
#include "support/rational.h"

static void add_operators(text *out, const problem *s, bool latex)
{
    split_system split;
    problem_split(&split, s, s->approximants->method, FIRST_STAGE);
    text time = {0};
    text written = {0};
    text_add_time_name(&time, s->model, latex);
    const multiplier_setting setting = {s, &split, latex, .t = time.bytes};
    for (slong i = 0; i < split.linear.block_count; i++) {
        const operator_block *b = split.linear.blocks + i;
        const variable *v = s->model->variables + b->first;
        if (latex) {
            text_add(out, i == 0 ? "L\\," : " \\\\\nL\\,");
            latex_add_name(out, v->ascii, NULL);
            text_add(out, " &= ");
        } else {
            text_format(out, "  L %s = ", v->name);
        }
        text_truncate(&written, 0);
        text_add_operator(&written, &setting, b);
        for (const char *c = written.bytes; *c != '\0'; c++)
            text_add_byte(out, *c == *BREAK_MARK ? ' ' : *c);
        text_add(out, latex ? "" : s->rates[b->first] != NULL ? "   (from --rate)\n" : "\n");
    }
    split_clear(&split);
    text_clear(&written);
    text_clear(&time);
}

void text_add_recursion(text *out, const problem *s, bool latex)
{
    static const char *const COMPONENTS[] = {
        "  L u[0] = r, the terms of g that hold no state, with the initial values\n"
        "  L u[k+1] = the coefficient of p^k in g - r at u[0] + p*u[1] + ..., from zero\n",
        "The terms of $g$ that hold no state are $r$. Then $L u_0 = r$ with the initial values, "
        "and\n"
        "\\[ L u_{k+1} = [p^k]\\,(g - r)\\Bigl(\\sum_j p^j u_j\\Bigr) \\]\n"
        "with zero initial values.\n"};
    static const char *const HOMOTOPY[] = {
        "  u[0] is the first guess\n"
        "  L (u[k] - chi*u[k-1]) = hbar * the coefficient of p^(k-1) in L u - g\n"
        "    at u[0] + p*u[1] + ..., from zero; chi is 0 for k = 1, and then 1\n  hbar = ",
        "The first guess is $u_0$. With zero initial values, $\\chi_1 = 0$ and $\\chi_k = 1$ after "
        "that,\n"
        "\\[ L (u_k - \\chi_k u_{k-1}) = \\hbar\\,[p^{k-1}]\\,(L u - g)\\Bigl(\\sum_j p^j "
        "u_j\\Bigr),\n"
        "\\qquad \\hbar = "};
    const method *m = s->approximants->method;
    text_format(out,
                latex ? "%s writes each equation as $L u = g$, with\n\\begin{align*}\n"
                      : "\n%s, from L u = g\n",
                m->label);
    add_operators(out, s, latex);
    text_add(out, latex ? "\n\\end{align*}\n" : "");
    text_add(out, (method_takes_hbar(m) ? HOMOTOPY : COMPONENTS)[latex]);
    if (method_takes_hbar(m)) {
        (latex ? latex_add_rational : text_add_rational)(out, s->hbar);
        text_add(out, latex ? ". \\]\n" : "\n");
    }
}
