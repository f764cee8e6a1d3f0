#include "cli/commands.h"

static int run(invocation *call)
{
    return write_for_model(call, call->out, varit_write_formula);
}

const command FORMULA_COMMAND = {
    .name = "formula",
    .operand = "MODEL",
    .summary = "print an approximate solution as a formula, or as code",
    .flags = "method n guess hbar pade t exact components symbol stage tol digits ",
    .formats = "text, json, latex, sympy, maple, mathematica, python, matlab or c",
    .details = "Prints the formula of sam, rvim, irvim (the default), rvim-gs, irvim-gs, jvim,\n"
               "adm, hpm, ham, taylor, pade or laplace-pade.\n"
               "-n 1:3 lists several in turn.\n"
               "Coefficients get as many digits as their cancellation needs, at least 16. --t\n"
               "gives the range of a multistage formula or of code.\n",
    .examples = "  varit formula dengue -n 2 --exact\n"
                "  varit formula dengue --symbol all -n 1\n"
                "  varit formula dengue -m best --tol 1e-4\n"
                "  varit formula dengue -n 5 --format python -o dengue5.py\n"
                "  varit formula dengue --stage auto --tol 1e-8 --t 0:100 --format c\n",
    .run = run,
};
