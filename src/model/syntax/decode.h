/* From the bytes of a file, in any encoding that editors save, to UTF-8 with \n line ends. */
#ifndef MODEL_SYNTAX_DECODE_H
#define MODEL_SYNTAX_DECODE_H

#include "model/syntax/source_text.h"

/* Decodes a file as it was saved. Clear `source` even after a failure. */
bool source_decode(source_text *source, const char *name, const char *bytes, slong length, job *j);

#endif
