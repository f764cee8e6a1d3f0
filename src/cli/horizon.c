#include "cli/commands.h"

static int run(invocation *call)
{
    return write_for_model(call, call->out, varit_write_horizon);
}

const command HORIZON_COMMAND = {
    .name = "horizon",
    .operand = "MODEL",
    .summary = "find when a method's error first passes a tolerance",
    .flags = "method n guess hbar pade until stage tol step digits ",
    .formats = "text, csv, json, markdown or latex",
    .details =
        "Finds, to 4 digits, the first time at which each error passes --tol. It searches ten\n"
        "times the model's span, or up to --until. -m (rvim,irvim) and -n take lists.\n",
    .examples = "  varit horizon dengue --tol 1e-3\n"
                "  varit horizon dengue -m irvim -n 1:8 --tol 1e-6 --format csv\n",
    .uses_tolerance = true,
    .run = run,
};
