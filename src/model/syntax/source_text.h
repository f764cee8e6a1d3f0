/* The text of a model file, and messages that point into it. */
#ifndef MODEL_SYNTAX_SOURCE_TEXT_H
#define MODEL_SYNTAX_SOURCE_TEXT_H

#include "support/job.h"

typedef struct {
    char *name;
    text content; /* valid UTF-8 with \n line ends; a position is a byte offset into it */
} source_text;

/* The position of what the option `guess` gives, which is in no file. */
enum { OUTSIDE_SOURCE = -1 };

void source_clear(source_text *source);

slong source_line(const source_text *source, slong position);

/* Records "name:line:column: message" with the line and a caret under it. */
void source_record(const source_text *source, slong position, job *j, varit_status status,
                   const char *format, ...) PRINTF_LIKE(5);
#define source_fail(source, position, j, ...)                                                      \
    (source_record((source), (position), (j), VARIT_BAD_INPUT, __VA_ARGS__), false)

void source_warn(const source_text *source, slong position, const job *j, const char *format, ...)
    PRINTF_LIKE(4);

#endif
