/* Text on its way to a stream, or to the job's callback. Writers add to `text`, and call sink_drain
 * now and then. */
#ifndef EMIT_SINK_H
#define EMIT_SINK_H

#include "support/job.h"

typedef struct {
    text text;
    FILE *stream;
    job *job;
} sink;

/* `stream` is NULL for the callback. Close it even after a failure. */
bool sink_open(sink *s, FILE *stream, job *j);
/* Writes the text out once there is enough of it. After a failure it only discards. */
bool sink_drain(sink *s);
/* Writes the rest, unless the job has failed. */
bool sink_flush(sink *s);
void sink_close(sink *s);

#endif
