/* Ties every name in a parsed file to its definition. */
#ifndef MODEL_SYNTAX_RESOLVE_H
#define MODEL_SYNTAX_RESOLVE_H

#include "model/syntax/syntax.h"

bool syntax_resolve(syntax *tree, const source_text *source, job *j);

#endif
