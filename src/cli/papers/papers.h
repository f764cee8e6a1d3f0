/* Each file of this folder holds one paper's published figures, and recomputes them. */
#ifndef CLI_PAPERS_PAPERS_H
#define CLI_PAPERS_PAPERS_H

#include "cli/cli.h"

typedef struct {
    invocation *call;
    int status; /* an exit status; after a failure every result is NaN */
    int verdicts, departures;
    int figures, agreeing; /* since the last verdict */
} audit;

typedef struct {
    const char *name, *citation;
    void (*reproduce)(audit *a);
} paper;

extern const paper MUNGKASI2020, LEDE2019, HURIT2021, IRWAN2022, SANUSI2021;

void say(const audit *a, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* `options` is "name value name value ...". Both give NULL after a failure. */
typedef varit_status (*tabulator)(varit_table **table, const varit_model *model,
                                  varit_context *context);
varit_table *compute_table(audit *a, tabulator tabulate, const char *model_name,
                           const char *options);
varit_formula *compute_formula(audit *a, const char *model_name, const char *options);
/* NaN for no table. */
double figure_at(const varit_table *table, size_t row, size_t column);

/* Whether `computed` is within a unit of the last digit of `published`. */
bool agrees(const char *published, double computed);
/* Prints both, the computed one to the same last digit, and counts it as agreeing or not. */
void set_beside(audit *a, const char *published, double computed, bool agreeing);

/* Prints a verdict, which is a departure unless `holds`. */
void verdict(audit *a, bool holds, const char *finding);
/* The verdict on the figures since the last one, all of which should agree `how`. */
void verdict_on_figures(audit *a, const char *how);

#endif
