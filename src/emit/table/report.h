/* The results of eval, table, compare and horizon as tables. */
#ifndef EMIT_TABLE_REPORT_H
#define EMIT_TABLE_REPORT_H

#include "analysis/setup.h"
#include "emit/table/table.h"

/* Where a report's batches go. Make it the first member of the struct that `take` needs. */
typedef struct receiver {
    bool (*take)(struct receiver *r, result_table *table, bool last);
    bool readable; /* laid out for people, not in the csv shape */
} receiver;

bool report_eval(receiver *to, const problem *s);
bool report_table(receiver *to, const problem *s);
bool report_compare(receiver *to, const problem *s);
bool report_horizon(receiver *to, const problem *s);

/* What they share. */
void report_begin(result_table *out, const problem *s);
void report_add_number_fact(result_table *out, const char *name, const fmpq_t value);
void report_add_approximant_columns(result_table *out);
/* Empty for a method that takes no n. */
cell report_n_cell(approximant c);
void report_add_approximant_cells(result_table *out, approximant c, bool readable);
/* With no sure digit it is "0e-40", or "<1e-40" for people. */
cell report_ball_cell(const arb_t figure, slong digits, notation style, bool readable);
/* "dengue, in stages of 0.5", on one line. */
void report_add_setting(text *title, const problem *s);
/* "IRVIM iterate 3 of dengue, in stages of 0.5". */
void text_add_subject(text *out, const problem *s);
/* The same, made safe for a comment in code. */
void text_add_subject_comment(text *out, const problem *s);

#endif
