/* Results as data. A table has the columns and rows of the same command's csv output, and each
 * figure is within one unit of its last digit. On failure *table is NULL. */
#ifndef VARIT_TABLE_H
#define VARIT_TABLE_H

#include <stddef.h>
#include <varit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct varit_table varit_table;

/* Columns: t, the states, the aux outputs, and with "certify" a bound per state. */
VARIT_API varit_status varit_eval(varit_table **table, const varit_model *model,
                                  varit_context *context);
/* Columns: until, method, n, variable, error. */
VARIT_API varit_status varit_compare(varit_table **table, const varit_model *model,
                                     varit_context *context);
/* Columns: method, n, variable, horizon. */
VARIT_API varit_status varit_horizon(varit_table **table, const varit_model *model,
                                     varit_context *context);

VARIT_API size_t varit_table_rows(const varit_table *table);
VARIT_API size_t varit_table_columns(const varit_table *table);
/* Strings live as long as the table. Outside the table they are NULL. */
VARIT_API const char *varit_table_heading(const varit_table *table, size_t column);
VARIT_API const char *varit_table_text(const varit_table *table, size_t row, size_t column);
/* The double nearest to a cell's text, in any locale; NaN if the cell is not a number. */
VARIT_API double varit_table_number(const varit_table *table, size_t row, size_t column);

VARIT_API void varit_table_free(varit_table *table);

#ifdef __cplusplus
}
#endif
#endif
