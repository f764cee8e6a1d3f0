/* Where results go. A file appears whole or not at all. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli/cli.h"

typedef struct {
    FILE *stream;
    const char *path;
    char *target;    /* NULL when the stream goes straight to its place */
    char *temporary; /* the file's name until it is whole; NULL while it has none */
} output;

/* NULL or "-" is standard output. Both return an exit status. */
int output_open(output *o, const char *path);
/* Keeps the file only if `status` is EXIT_DONE. */
int output_close(output *o, int status);

#endif
