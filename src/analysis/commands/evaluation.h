/* `eval`: the values of one approximation on a grid, a block of rows at a time. */
#ifndef ANALYSIS_COMMANDS_EVALUATION_H
#define ANALYSIS_COMMANDS_EVALUATION_H

#include "analysis/accuracy/certificate.h"
#include "analysis/accuracy/refine.h"
#include "analysis/commands/departure.h"
#include "analysis/commands/outputs.h"

typedef struct {
    figures figures;
    const problem *problem;
    grid grid;
    evaluator *evaluator;
    aux_outputs aux;
    certifier certifier;
    slong columns, block; /* `block` rows are made at a time */
    slong next_row;
    fmpq_t time;
    printed_samples printed;
    bool undefined;               /* some aux output had no value */
    bool huge_output, huge_bound; /* some were too large to write */
} evaluation;

/* Clear it even after a failure. */
bool evaluation_init(evaluation *e, const problem *s);
void evaluation_clear(evaluation *e);

static inline bool evaluation_is_done(const evaluation *e)
{
    return e->next_row >= e->grid.count;
}

numeral evaluation_time(const evaluation *e, slong row);
/* Appends the next block, row by row: the time, the states, the aux outputs, and any bounds. */
bool evaluation_add_block(evaluation *e, numeral_list *out);
/* Makes the notes that are due after the last row. */
bool evaluation_finish(evaluation *e);

#endif
