/* The characters of names. Each has an ASCII spelling, so β₁ and beta1 are the same name. */
#ifndef MODEL_SYNTAX_LETTERS_H
#define MODEL_SYNTAX_LETTERS_H

#include "support/text.h"

/* The length in bytes of the name that starts `string`, or 0. Appends its ASCII spelling. */
slong scan_name(text *ascii, const char *string);

/* The length of the longest Greek letter's name that starts `ascii`, or 0. */
slong greek_prefix(const char *ascii);
/* If such a name starts `ascii` and no letter follows it, appends the letter and returns the
 * name's length. Otherwise returns 0. */
slong text_add_greek_letter(text *out, const char *ascii);

#endif
