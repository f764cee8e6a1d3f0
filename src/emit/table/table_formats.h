/* The writers of tables. */
#ifndef EMIT_TABLE_TABLE_FORMATS_H
#define EMIT_TABLE_TABLE_FORMATS_H

#include "emit/sink.h"
#include "emit/table/table.h"

/* Each writes the batch in hand, with the head before the first and the foot after the last. */
typedef void (*table_writer)(sink *out, result_table *table, bool last);
void write_table_text(sink *out, result_table *table, bool last);
void write_table_csv(sink *out, result_table *table, bool last);
void write_table_json(sink *out, result_table *table, bool last);
void write_table_markdown(sink *out, result_table *table, bool last);
void write_table_latex(sink *out, result_table *table, bool last);

#endif
