#include <varit/table.h>

#include "analysis/best/choice.h"
#include "api/context.h"
#include "emit/table/report.h"
#include "support/rational.h"

#include <float.h>
#include <math.h>

struct varit_table {
    text cells; /* the headings first; each is ended by a zero byte */
    slong *starts;
    slong count, capacity, columns;
};

typedef struct {
    receiver receiver;
    varit_table *table;
    job *job;
} collector;

static void start_cell(varit_table *table)
{
    RESERVE(table->starts, table->capacity, table->count + 1);
    table->starts[table->count++] = table->cells.length;
}

static bool collect(receiver *base, result_table *batch, bool last)
{
    (void)last;
    varit_table *table = ((collector *)base)->table;
    for (; table->columns < batch->count; table->columns++) {
        start_cell(table);
        text_add_heading(&table->cells, batch->columns + table->columns);
        text_add_byte(&table->cells, '\0');
    }
    for (slong i = 0; i < batch->cell_count; i++) {
        start_cell(table);
        text_add_cell(&table->cells, batch->cells + i);
        text_add_byte(&table->cells, '\0');
    }
    /* Twice, since the arrays grow by doubling. */
    return job_allow_bytes(((collector *)base)->job,
                           2 * (double)(table->cells.length + (slong)sizeof(slong) * table->count),
                           "the table so far");
}

static varit_status tabulate(varit_table **table, const varit_model *model, varit_context *context,
                             bool (*report)(receiver *, const problem *), approximant_number number)
{
    collector c = {{collect, false}, NEW(varit_table, 1), context_start_on(context, model)};
    problem s;
    const bool ok =
        problem_choose(&s, model, &context->request, number, c.job) && report(&c.receiver, &s);
    problem_clear(&s);
    if (!ok)
        varit_table_free(c.table);
    *table = ok ? c.table : NULL;
    return context_finish(context);
}

varit_status varit_eval(varit_table **table, const varit_model *model, varit_context *context)
{
    return tabulate(table, model, context, report_eval, ONE_APPROXIMANT);
}

varit_status varit_tabulate(varit_table **table, const varit_model *model, varit_context *context)
{
    return tabulate(table, model, context, report_table, MANY_APPROXIMANTS);
}

varit_status varit_compare(varit_table **table, const varit_model *model, varit_context *context)
{
    return tabulate(table, model, context, report_compare, MANY_APPROXIMANTS);
}

varit_status varit_horizon(varit_table **table, const varit_model *model, varit_context *context)
{
    return tabulate(table, model, context, report_horizon, MANY_APPROXIMANTS);
}

size_t varit_table_rows(const varit_table *table)
{
    return (size_t)(table->count / table->columns - 1);
}

size_t varit_table_columns(const varit_table *table)
{
    return (size_t)table->columns;
}

const char *varit_table_heading(const varit_table *table, size_t column_index)
{
    return column_index < varit_table_columns(table)
               ? table->cells.bytes + table->starts[column_index]
               : NULL;
}

const char *varit_table_text(const varit_table *table, size_t row, size_t column_index)
{
    if (row >= varit_table_rows(table) || column_index >= varit_table_columns(table))
        return NULL;
    return table->cells.bytes + table->starts[(row + 1) * (size_t)table->columns + column_index];
}

double varit_table_number(const varit_table *table, size_t row, size_t column_index)
{
    const char *string = varit_table_text(table, row, column_index);
    if (string == NULL ||
        (literal_length(string + (*string == '-')) == 0 && strcmp(string, "inf") != 0))
        return NAN;
    mpfr_t number;
    mpfr_init2(number, DBL_MANT_DIG);
    mpfr_set_str(number, string, 10, MPFR_RNDN); /* it takes a point in every locale */
    const double nearest = mpfr_get_d(number, MPFR_RNDN);
    mpfr_clear(number);
    return nearest;
}

void varit_table_free(varit_table *table)
{
    if (table == NULL)
        return;
    text_clear(&table->cells);
    flint_free(table->starts);
    flint_free(table);
}
