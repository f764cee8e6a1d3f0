/* A context holds options, callbacks and the message of the last failure.
 * Use each context from one thread at a time. Contexts share nothing. */
#ifndef VARIT_CONTEXT_H
#define VARIT_CONTEXT_H

#include <varit/status.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct varit_context varit_context;

VARIT_API varit_context *varit_context_new(void);
/* Accepts NULL, as all varit_*_free functions do. */
VARIT_API void varit_context_free(varit_context *context);

/* Sets an option. Names and values are those of the command's long flags, without the dashes:
 * ("method", "rvim"), ("n", "1:6"), ("t", "0:0.1:8"), ("exact", "true").
 * "set" and "rate" accumulate. A NULL value restores the default. */
VARIT_API varit_status varit_set(varit_context *context, const char *option, const char *value);

/* Why the last call failed, or "" if it did not. Valid until the next call with this context. */
VARIT_API const char *varit_message(const varit_context *context);

/* Receives warnings and remarks that are not part of a result. */
typedef void (*varit_note_callback)(const char *note, void *user_data);
VARIT_API void varit_on_note(varit_context *context, varit_note_callback callback, void *user_data);

/* Called often during long work, always on the calling thread. `fraction`, from 0 to 1, is the
 * share of `activity` that is done. Return nonzero to stop the call with VARIT_CANCELLED. */
typedef int (*varit_progress_callback)(const char *activity, double fraction, void *user_data);
VARIT_API void varit_on_progress(varit_context *context, varit_progress_callback callback,
                                 void *user_data);

#ifdef __cplusplus
}
#endif
#endif
