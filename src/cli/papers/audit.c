#include "cli/papers/papers.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void say(const audit *a, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (a->status == EXIT_DONE)
        (void)vfprintf(a->call->out, format, arguments);
    va_end(arguments);
}

/* Applies the options, or takes them back. */
static varit_status apply_options(varit_context *context, const char *options, bool applied)
{
    char words[256];
    (void)snprintf(words, sizeof words, "quiet true %s", options);
    char *rest = words;
    varit_status status = VARIT_OK;
    while (rest != NULL && status == VARIT_OK) {
        const char *name = strsep(&rest, " ");
        const char *value = strsep(&rest, " ");
        status = varit_set(context, name, applied ? value : NULL);
    }
    return status;
}

/* A file in the current folder must not stand in for the paper's model. */
static varit_status open_model(varit_model **model, const audit *a, const char *name,
                               const char *options)
{
    char bundled[64];
    (void)snprintf(bundled, sizeof bundled, "bundled:%s", name);
    const varit_status status = apply_options(a->call->context, options, true);
    return status == VARIT_OK ? varit_model_open(model, bundled, a->call->context) : status;
}

static void finish(audit *a, varit_model *model, const char *options, varit_status status)
{
    a->status = conclude(a->call, status);
    apply_options(a->call->context, options, false);
    varit_model_free(model);
}

varit_table *compute_table(audit *a, tabulator tabulate, const char *model_name,
                           const char *options)
{
    if (a->status != EXIT_DONE)
        return NULL;
    varit_model *model = NULL;
    varit_table *table = NULL;
    const varit_status status = open_model(&model, a, model_name, options);
    finish(a, model, options,
           status == VARIT_OK ? tabulate(&table, model, a->call->context) : status);
    return table;
}

varit_formula *compute_formula(audit *a, const char *model_name, const char *options)
{
    if (a->status != EXIT_DONE)
        return NULL;
    varit_model *model = NULL;
    varit_formula *formula = NULL;
    const varit_status status = open_model(&model, a, model_name, options);
    finish(a, model, options,
           status == VARIT_OK ? varit_formula_make(&formula, model, a->call->context) : status);
    return formula;
}

double figure_at(const varit_table *table, size_t row, size_t column)
{
    return table != NULL ? varit_table_number(table, row, column) : NAN;
}

static int decimals_of(const char *published)
{
    const char *point = strchr(published, '.');
    return point != NULL ? (int)strcspn(point + 1, "e") : 0;
}

bool agrees(const char *published, double computed)
{
    const char *mark = strchr(published, 'e');
    const double unit =
        pow(10, (mark != NULL ? strtod(mark + 1, NULL) : 0) - decimals_of(published));
    return fabs(strtod(published, NULL) - computed) <= unit;
}

void set_beside(audit *a, const char *published, double computed, bool agreeing)
{
    say(a, strchr(published, 'e') != NULL ? "  %s %.*e%s" : "  %s %.*f%s", published,
        decimals_of(published), computed, agreeing ? "" : " (differs)");
    a->figures++;
    a->agreeing += agreeing;
}

void verdict(audit *a, bool holds, const char *finding)
{
    say(a, "Verdict: %s%s\n",
        holds ? "" : "DEPARTS from the documented finding, which is: ", finding);
    a->verdicts++;
    a->departures += !holds;
    a->figures = a->agreeing = 0;
}

void verdict_on_figures(audit *a, const char *how)
{
    char finding[160];
    (void)snprintf(finding, sizeof finding, "all %d figures agree %s.", a->figures, how);
    verdict(a, a->figures > 0 && a->agreeing == a->figures, finding);
}
