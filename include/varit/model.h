/* Models. A model never changes once read, so threads may share it. The context's "set" options
 * apply while it is read, and a call that finds later ones gives a note. On failure *model is NULL.
 */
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

/* The model with the context's "set" and "symbol" options on top of those that it was read with.
 * Definitions that depend on a changed value follow it. */
VARIT_API varit_status varit_model_copy(varit_model **copy, const varit_model *model,
                                        varit_context *context);

/* The states, with their initial values, are in the order of every output. The parameters are the
 * names of `par` lines and the names of plain numbers. The span is t0, total and dt. */
typedef enum { VARIT_MODEL_STATES, VARIT_MODEL_PARAMETERS, VARIT_MODEL_SPAN } varit_model_list;

/* The name of an entry, as "set" takes it; NULL past the last. It lives as long as the model. */
VARIT_API const char *varit_model_name(const varit_model *model, varit_model_list list,
                                       size_t index);
/* The double nearest to its value. NaN past the last, and for a symbol. */
VARIT_API double varit_model_value(const varit_model *model, varit_model_list list, size_t index);
/* Writes that value as snprintf would, and returns its whole length: an integer or a fraction p/q
 * if it is exact, else a decimal of 20 digits, "inf", "-inf" or "nan". */
VARIT_API size_t varit_model_text(char *buffer, size_t size, const varit_model *model,
                                  varit_model_list list, size_t index);
/* The text of its file, in UTF-8. It lives as long as the model. */
VARIT_API const char *varit_model_source(const varit_model *model);

VARIT_API void varit_model_free(varit_model *model);

#ifdef __cplusplus
}
#endif
#endif
