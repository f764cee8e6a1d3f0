/* Results as text, in the context's "format". Each function writes what the command of the same
 * name prints, and flushes `out`. After a failure `out` may hold the start of a long result. */
#ifndef VARIT_WRITE_H
#define VARIT_WRITE_H

#include <stdio.h>
#include <varit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

VARIT_API varit_status varit_write_formula(FILE *out, const varit_model *model,
                                           varit_context *context);
/* Streams its rows: memory does not grow with the grid. */
VARIT_API varit_status varit_write_eval(FILE *out, const varit_model *model,
                                        varit_context *context);
VARIT_API varit_status varit_write_compare(FILE *out, const varit_model *model,
                                           varit_context *context);
VARIT_API varit_status varit_write_horizon(FILE *out, const varit_model *model,
                                           varit_context *context);
/* Writes a gnuplot script with its data. The script draws to gnuplot's standard output, as the
 * "format" svg, pdf, png or text; with gp it leaves the terminal to you. */
VARIT_API varit_status varit_write_plot(FILE *out, const varit_model *model,
                                        varit_context *context);
VARIT_API varit_status varit_write_show(FILE *out, const varit_model *model,
                                        varit_context *context);
VARIT_API varit_status varit_write_models(FILE *out, varit_context *context);

#ifdef __cplusplus
}
#endif
#endif
