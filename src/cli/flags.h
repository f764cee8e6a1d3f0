/* The flags: their table, reading them, and help on them. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include "cli/cli.h"

/* `arguments` ends with NULL. Returns an exit status. */
int read_arguments(invocation *call, const command *c, char **arguments);
void print_command_help(const command *c);

#endif
