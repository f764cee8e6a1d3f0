/* A model file, line by line. */
#ifndef MODEL_SYNTAX_PARSER_PARSE_FILE_H
#define MODEL_SYNTAX_PARSER_PARSE_FILE_H

#include "model/syntax/syntax.h"

/* `tree` starts zeroed. Clear it even after a failure. */
bool syntax_parse(syntax *tree, const source_text *source, job *j);

#endif
