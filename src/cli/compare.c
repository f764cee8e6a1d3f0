#include "cli/commands.h"

static int run(invocation *call)
{
    return write_for_model(call, call->out, varit_write_compare);
}

const command COMPARE_COMMAND = {
    .name = "compare",
    .operand = "MODEL",
    .summary = "tabulate the errors of several methods",
    .flags = "method n guess hbar pade until points metric reference stage tol step digits ",
    .formats = "text, csv, json, markdown or latex",
    .details =
        "Gives absolute errors, to 4 digits, on intervals from t0. -m, -n and --until take\n"
        "lists. The defaults are rvim,irvim and eight intervals that double up to the span.\n",
    .examples = "  varit compare dengue\n"
                "  varit compare dengue -m irvim -n 1:10 --until 16 --metric max\n"
                "  varit compare meningitis -m euler,heun,rk4 --until 30 --points 301\n",
    .run = run,
};
