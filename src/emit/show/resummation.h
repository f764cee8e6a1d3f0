/* How a Padé method is defined, for `show`. */
#ifndef EMIT_SHOW_RESUMMATION_H
#define EMIT_SHOW_RESUMMATION_H

#include "analysis/setup.h"

void text_add_resummation(text *out, const problem *s, bool latex);

#endif
