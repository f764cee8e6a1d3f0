/* Times, made in exact arithmetic: start:step:end, start:end, or a list. A zeroed grid is empty. */
#ifndef ANALYSIS_GRID_H
#define ANALYSIS_GRID_H

#include "support/double_double.h"
#include "support/job.h"
#include "support/numeral.h"

/* As written: the numbers of a list, or the two or three of a range. */
typedef struct {
    fmpq *numbers;
    slong count;
    bool range;
} grid_spec;

bool grid_spec_parse(grid_spec *spec, const char *string, const char *label, job *j);
void grid_spec_clear(grid_spec *spec);

typedef struct {
    slong count;
    const fmpq *list; /* of the spec, or NULL for a range */
    fmpq start, step;
    /* If places >= 0, time i is (start_units + i * step_units) / 10^places. */
    slong places, start_units, step_units;
} grid;

/* `step` is for start:end. The spec must outlive the grid. Clear it even after a failure. */
bool grid_init(grid *g, const grid_spec *spec, const fmpq_t step, const char *label, job *j);
bool grid_init_range(grid *g, const fmpq_t start, const fmpq_t step, const fmpq_t end,
                     const char *label, job *j);
void grid_clear(grid *g);

void grid_time(fmpq_t time, const grid *g, slong index);
void grid_extent(fmpq_t low, fmpq_t high, const grid *g);
/* time - origin, to about 60 bits; 0 where cancellation leaves fewer. */
void grid_offsets(double_double *offsets, const grid *g, const fmpq_t origin, slong first,
                  slong count);
/* Exactly if its decimals end, else to `digits` digits. */
numeral grid_numeral(const grid *g, slong index, slong digits);

#endif
