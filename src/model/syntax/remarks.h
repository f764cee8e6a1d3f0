/* The places in a file that XPPAUT reads without complaint, but otherwise. */
#ifndef MODEL_SYNTAX_REMARKS_H
#define MODEL_SYNTAX_REMARKS_H

#include "model/syntax/syntax.h"

/* `difference` must outlive the tree. */
void syntax_remark(syntax *tree, int32_t position, int32_t length, const char *difference);
/* Looks at the rest of the line from `position`, if that is a comment. */
void remark_on_comment(syntax *tree, const char *content, slong position);
/* Looks at the resolved statements, in the `order` of their use, and sorts the remarks. */
void remark_on_definitions(syntax *tree, const int32_t *order);

/* The section of `show` that lists them, if there are any. */
void text_add_remarks(text *out, const syntax *tree, const source_text *source);

#endif
