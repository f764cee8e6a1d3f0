#include "cli/commands.h"

static int run(invocation *call)
{
    return write_for_model(call, call->out, varit_write_eval);
}

const command EVAL_COMMAND = {
    .name = "eval",
    .operand = "MODEL",
    .summary = "give a method's values on a grid of times",
    .flags = "method n guess hbar pade t stage tol certify step digits ",
    .formats = "text, csv, json, markdown or latex",
    .details = "Gives the values of one method (irvim by default), to 12 digits unless told. Each\n"
               "is within one unit of its last digit of that method's true value.\n",
    .examples = "  varit eval dengue -n 20 --t 0:4:16\n"
                "  varit eval dengue -m reference --t 16 --digits 25\n"
                "  varit eval dengue --stage 1 --t 0:10:100 --certify --format csv\n",
    .run = run,
};
