#include "emit/show/resummation.h"

#include "emit/latex.h"

void text_add_resummation(text *out, const problem *s, bool latex)
{
    static const char *const QUOTIENT[] = {
        "  each variable is p/q, with q = 1 at the start, and q*u - p vanishes there\n"
        "  through the sum of their degrees\n",
        " writes each variable as $p/q$, where\n"
        "\\[ q(t_0) = 1, \\qquad q\\,u - p = O\\bigl((t - t_0)^{\\deg p + \\deg q + 1}\\bigr). "
        "\\]\n"};
    static const char *const TRANSFORM[] = {
        "  each variable is the inverse Laplace transform of the [n/n] approximant, in 1/s,\n"
        "  of the sum of u^(k)/s^(k+1), with the derivatives at the start\n",
        " writes each variable as\n"
        "\\[ \\mathcal{L}^{-1}\\,[n/n]_{1/s} \\sum_k \\frac{u^{(k)}(t_0)}{s^{k+1}}. \\]\n"};
    const method *m = s->approximants->method;
    if (latex)
        latex_add_text(out, m->label);
    else
        text_format(out, "\n%s, from the Taylor series\n", m->label);
    text_add(out, (m->family->has_quotients ? QUOTIENT : TRANSFORM)[latex]);
}
