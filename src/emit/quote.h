/* Text from the user, made to stay text. */
#ifndef EMIT_QUOTE_H
#define EMIT_QUOTE_H

#include "support/text.h"

void text_add_json_string(text *out, const char *string);
/* For a comment in any of the target languages: one line, with nothing that ends a comment. */
void text_add_comment(text *out, const char *string);
void text_add_markdown(text *out, const char *string);

#endif
