/* The characters of names. Each has an ASCII spelling, so β₁ and beta1 are the same name. */
#ifndef MODEL_SYNTAX_LETTERS_H
#define MODEL_SYNTAX_LETTERS_H

#include "support/text.h"

/* The length in bytes of the name that starts `string`, or 0. Appends its ASCII spelling. */
slong scan_name(text *ascii, const char *string);

/* The length of the longest Greek letter's name that starts `ascii`, or 0. */
slong greek_prefix(const char *ascii);

#endif
