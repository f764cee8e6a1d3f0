/* How long a stage may be along the solution, from the leading terms of its local error. */
#ifndef ANALYSIS_STAGE_DENSITY_H
#define ANALYSIS_STAGE_DENSITY_H

#include "analysis/source.h"

enum { ERROR_TERMS = 3 };

typedef struct {
    double distance;
    double terms[ERROR_TERMS]; /* log2 of the coefficients of H^(n+1), H^(n+2), ... */
} density_sample;

typedef struct {
    density_sample *samples;
    slong count, capacity, n;
    double reach;
    double largest; /* log2 of the largest state that was seen */
} stage_density;

/* Clear it even after a failure. */
bool stage_density_init(stage_density *d, source *solution, curve c, int direction,
                        const fmpq_t reach);
void stage_density_clear(stage_density *d);

/* About how many stages have local errors of 2^local_error. */
double stage_density_count(const stage_density *d, double local_error);
/* Lays them out, with lengths that are short decimals. */
void stage_density_lay(stage_list *list, const stage_density *d, double local_error);

#endif
