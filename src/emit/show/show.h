/* `show` and `models`. */
#ifndef EMIT_SHOW_SHOW_H
#define EMIT_SHOW_SHOW_H

#include "analysis/setup.h"
#include "emit/sink.h"

void write_model_text(sink *out, const problem *s);
void write_model_latex(sink *out, const problem *s);
void write_bundled_list(sink *out);

#endif
