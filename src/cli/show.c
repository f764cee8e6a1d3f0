#include "cli/commands.h"

static int run(invocation *call)
{
    return write_for_model(call, call->out, varit_write_show);
}

const command SHOW_COMMAND = {
    .name = "show",
    .operand = "MODEL",
    .summary = "show a model as it was read, with its rates and multipliers",
    .flags = "method hbar tol ",
    .formats = "text or latex",
    .details =
        "Shows the equations, parameters and initial values as they were read, and each\n"
        "state's linear rate and multiplier. In LaTeX it gives the correction functionals.\n",
    .examples = "  varit show dengue\n"
                "  varit show meningitis --format latex\n",
    .run = run,
};
