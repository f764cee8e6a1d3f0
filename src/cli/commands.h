/* The commands. Each is defined in the file of its name. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/cli.h"

extern const command FORMULA_COMMAND, EVAL_COMMAND, TABLE_COMMAND, COMPARE_COMMAND, HORIZON_COMMAND,
    PLOT_COMMAND, SHOW_COMMAND, MODELS_COMMAND, REPRODUCE_COMMAND;

#endif
