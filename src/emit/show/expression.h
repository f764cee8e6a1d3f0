/* A statement's expression, as the file has it. */
#ifndef EMIT_SHOW_EXPRESSION_H
#define EMIT_SHOW_EXPRESSION_H

#include "model/model.h"

typedef struct {
    bool latex;
    /* For a correction functional in LaTeX: the iterate's index, and the variable that stands for
     * t. */
    const char *index, *time;
    /* In Gauss-Seidel order, the index of the states whose equations come earlier. Else NULL. */
    const char *next_index;
} expression_style;

/* In LaTeX, this byte marks where a line may be broken. */
#define BREAK_MARK "\1"

void text_add_expression(text *out, const varit_model *model, const statement *s,
                         expression_style style);
/* Of an equation: its highest derivative, unless the file has more there. */
void text_add_left_side(text *out, const varit_model *model, const statement *s,
                        expression_style style);
void text_add_time_name(text *out, const varit_model *model, bool latex);
/* The name that it defines, with a function's arguments. */
void text_add_defined_name(text *out, const varit_model *model, const statement *s, bool latex);

enum { SHOWN_DIGITS = 16 }; /* about those of a double */
/* A constant of a graph: exactly if it is rational, else to SHOWN_DIGITS. Returns which. */
bool text_add_constant(text *out, const graph *g, node_id id);

#endif
