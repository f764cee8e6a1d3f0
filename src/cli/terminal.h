/* Standard error, progress and interrupts. */
#ifndef CLI_TERMINAL_H
#define CLI_TERMINAL_H

#include <stdbool.h>
#include <varit/varit.h>

/* Routes the context's notes and progress to standard error, and catches interrupts. */
void terminal_attach(varit_context *context, bool quiet);
void terminal_clear_progress(void);
/* With "varit: " in front, unless it starts with a place in a file. */
void terminal_print_message(const char *message);

/* A file to remove if a signal ends the process; NULL for none. */
void terminal_guard_file(const char *path);
bool terminal_was_interrupted(void);

#endif
