/* How long a stage may be along the solution: from the leading terms of its local error, from those
 * of a start that is off by the tolerance, and from errors that were measured. */
#ifndef ANALYSIS_STAGING_STAGE_DENSITY_H
#define ANALYSIS_STAGING_STAGE_DENSITY_H

#include "analysis/setup.h"

enum { ERROR_TERMS = 3 }; /* the first can vanish at a point, and by symmetry every other one */

typedef struct {
    double distance;
    double terms[ERROR_TERMS]; /* log2 of the coefficients of H^(n+1), H^(n+2), ... */
    /* The same from a start that is off, where they are larger. At an equilibrium the local error
     * vanishes, and only these keep a stage from amplifying the error that it inherits. */
    double disturbed[ERROR_TERMS];
    double least; /* stages per unit of time, up to the next sample */
} density_sample;

typedef struct {
    density_sample *samples;
    slong count, capacity, n;
    double reach;
    double largest; /* log2 of the largest state that was seen */
} stage_density;

/* log2 of the local errors to allow, from the solution and from a start that is off. */
typedef struct {
    double local, disturbed;
} allowance;

/* Clear it even after a failure. */
bool stage_density_init(stage_density *d, evaluator *solution, approximant c, int direction,
                        const fmpq_t reach);
void stage_density_clear(stage_density *d);

/* Asks for at least so many stages between two distances. */
void stage_density_require(stage_density *d, double from, double to, double stages);
/* Whether it is stability that limits the stages at a distance. */
bool stage_density_is_for_stability(const stage_density *d, allowance a, double distance);

/* About how many stages it takes. */
double stage_density_count(const stage_density *d, allowance a);
/* Lays them out, with lengths that are short decimals. */
void stage_density_lay(stage_list *list, const stage_density *d, allowance a);

#endif
