/* What the files of the command share. They use the library through its public headers only. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include <stdbool.h>
#include <varit/varit.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { EXIT_DONE = 0, EXIT_CANNOT = 1, EXIT_WRONG_CALL = 2, EXIT_INTERRUPTED = 130 };

/* The command line, once its options are in the context. */
typedef struct {
    varit_context *context;
    const char *operand, *output_path, *format;
    bool quiet, help, has_tolerance, auto_stage, seeks_best;
    FILE *out;
} invocation;

typedef struct {
    const char *name, *operand, *summary;
    const char *flags; /* the names of those that it takes, each with a space after it */
    const char *formats, *details, *examples;
    bool uses_tolerance; /* even without --stage auto */
    /* Returns the exit status. */
    int (*run)(invocation *call);
} command;

/* Prints "varit: ..." on standard error, and returns `status`. */
int complain(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* The exit status for a call's outcome, after printing its message if it failed. */
int conclude(const invocation *call, varit_status status);

typedef varit_status (*model_writer)(FILE *out, const varit_model *model, varit_context *context);
/* Reads the model that the operand names, and writes to `out`. */
int write_for_model(const invocation *call, FILE *out, model_writer write);

#endif
