/* The files of src/model/bundled, compiled into the library. */
#ifndef MODEL_BUNDLED_BUNDLED_H
#define MODEL_BUNDLED_BUNDLED_H

#include "support/flint_compat.h"

typedef struct {
    const char *name, *content; /* the first line of the content is a comment that describes it */
} bundled_model;

/* In order of name; NULL past the last. */
const bundled_model *bundled_at(slong index);
const bundled_model *bundled_find(const char *name);

#endif
