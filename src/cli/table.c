#include "cli/commands.h"

static int run(invocation *call)
{
    return write_for_model(call, call->out, varit_write_table);
}

const command TABLE_COMMAND = {
    .name = "table",
    .operand = "MODEL",
    .summary = "tabulate values and errors at a few times",
    .flags = "method n t residual guess hbar pade stage tol step digits ",
    .formats = "text, csv, json, markdown or latex",
    .details =
        "Gives the solution, and each method's value and absolute error, for each variable.\n"
        "-m and -n take lists. The defaults are rvim,irvim and eleven times over the span.\n"
        "Values have 6 digits and errors 3; csv and json have 12, and always the residuals.\n",
    .examples = "  varit table dengue --t 0:1:8\n"
                "  varit table duffing -m adm,pade,rk4 -n 4 --t 0:0.25:2 --residual\n"
                "  varit table dengue -m irvim -n 1:3 --t 1,2,4 --format latex\n",
    .run = run,
};
