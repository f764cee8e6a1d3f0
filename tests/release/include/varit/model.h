/* Models. A model never changes once read, so threads may share it. The context's "set" options
 * apply while it is read. On failure *model is NULL. */
#ifndef VARIT_MODEL_H
#define VARIT_MODEL_H

#include <stdio.h>
#include <varit/context.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct varit_model varit_model;

/* Reads the file at `path`, or else the bundled model of that name. "bundled:NAME" is never a file.
 */
VARIT_API varit_status varit_model_open(varit_model **model, const char *path,
                                        varit_context *context);

/* Reads a stream to its end. Messages call it `name`. */
VARIT_API varit_status varit_model_read(varit_model **model, const char *name, FILE *stream,
                                        varit_context *context);

/* Reads the text of a model file from a string. Messages call it `name`. */
VARIT_API varit_status varit_model_parse(varit_model **model, const char *name, const char *source,
                                         varit_context *context);

VARIT_API void varit_model_free(varit_model *model);

#ifdef __cplusplus
}
#endif
#endif
