/* The names of a model's symbols in each syntax, clear of those that it reserves. */
#ifndef EMIT_SYMBOLIC_SAFE_NAMES_H
#define EMIT_SYMBOLIC_SAFE_NAMES_H

#include "model/model.h"

typedef enum {
    SYNTAX_MODEL,
    SYNTAX_LATEX,
    SYNTAX_SYMPY,
    SYNTAX_MAPLE,
    SYNTAX_MATHEMATICA
} syntax_kind;

/* By symbol. Free each, and the list, with flint_free. */
char **safe_names_new(const varit_model *model, syntax_kind kind);

#endif
