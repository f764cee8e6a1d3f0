/* The results of eval, compare and horizon as sheets. */
#ifndef EMIT_REPORT_H
#define EMIT_REPORT_H

#include "analysis/study.h"
#include "emit/sheet.h"

/* Where a report's batches go. Make it the first member of the struct that `take` needs. */
typedef struct receiver {
    bool (*take)(struct receiver *r, sheet *s, bool last);
    bool readable; /* laid out for people, not in the csv shape */
} receiver;

bool report_eval(receiver *to, const study *s);
bool report_compare(receiver *to, const study *s);
bool report_horizon(receiver *to, const study *s);

/* What they share. */
void report_begin(sheet *out, const study *s);
void report_add_number_fact(sheet *out, const char *name, const fmpq_t value);
void report_add_curve_columns(sheet *out);
/* "irvim,3," or "rk4,,". */
void report_add_curve_cells(text *row, curve c, bool readable);
/* "dengue, in stages of 0.5", on one line. */
void report_add_setting(text *title, const study *s);
/* "IRVIM iterate 3 of dengue, in stages of 0.5". */
void text_add_subject(text *out, const study *s);
/* The same, made safe for a comment in code. */
void text_add_subject_comment(text *out, const study *s);

#endif
