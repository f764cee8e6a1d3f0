/* Ties every name in a parsed file to its definition. */
#ifndef MODEL_SYNTAX_RESOLVE_H
#define MODEL_SYNTAX_RESOLVE_H

#include "model/syntax/kept_names.h"
#include "model/syntax/syntax.h"

/* A name that is kept as a symbol needs no definition, and gets one as a parameter. */
bool syntax_resolve(syntax *tree, const source_text *source, const kept_names *kept, job *j);

#endif
