#ifndef API_CONTEXT_H
#define API_CONTEXT_H

#include "analysis/request.h"

struct varit_context {
    job job;
    request request;
    best_choice choice;
    text *given; /* by option: the values that count, each ended by a zero byte */
};

/* Each public call starts here, and returns what context_finish gives. */
job *context_start(varit_context *context);
/* The same for a call on a model, with a note of each value that came too late for it. */
job *context_start_on(varit_context *context, const varit_model *model);
varit_status context_finish(const varit_context *context);

/* A new context with the same options, and no callbacks. */
varit_context *context_copy(const varit_context *context);
/* Notes each option of `context` that would have made another solution than `earlier` did. */
void context_note_late_options(const varit_context *context, const varit_context *earlier);

/* For a public call that computes with no context. */
void free_caches_with_thread(void);

#endif
