/* The table of output formats. */
#ifndef EMIT_FORMAT_H
#define EMIT_FORMAT_H

#include "analysis/symbolic/symbolic_formula.h"
#include "emit/code/code.h"
#include "emit/plot/plot.h"
#include "emit/table/table_formats.h"

typedef enum { OUTPUT_TABLE, OUTPUT_FORMULA, OUTPUT_MODEL, OUTPUT_PLOT } output_kind;

/* A format has NULL for what it cannot write. */
typedef struct {
    const char *name;
    bool readable;       /* for people, not programs */
    bool lists_as_array; /* several formulas are in brackets, with commas between */
    table_writer write_table;
    void (*write_formula)(sink *out, const formula *f);
    void (*write_code)(sink *out, const code_plan *plan);
    void (*write_model)(sink *out, const problem *s);
    const picture_kind *picture;
    void (*write_symbolic)(sink *out, const symbolic_formula *f);
} output_format;

/* The format of that name, or text for NULL. NULL after a failure. */
const output_format *format_find(const char *name, output_kind kind, job *j);

#endif
