/* A topological sort of the definitions. */
#ifndef MODEL_SYNTAX_ORDER_H
#define MODEL_SYNTAX_ORDER_H

#include "model/syntax/syntax.h"

/* Lists all statements, each after those that it uses. */
bool syntax_order(int32_t *order, const syntax *tree, const source_text *source, job *j);

#endif
