/* The error of an approximation as polynomials, over a stretch that holds no end of a step, of a
 * stage or of a Runge-Kutta step. Stretches laid end to end leave no time unseen. */
#ifndef ANALYSIS_ACCURACY_STRETCH_H
#define ANALYSIS_ACCURACY_STRETCH_H

#include "analysis/accuracy/bernstein.h"
#include "analysis/accuracy/deviation.h"

/* The signed error of one state over its tolerance is within `slack` of the polynomial. */
typedef struct {
    polynomial polynomial;
    double slack;
    double noise;    /* the part of the slack that a higher level would shrink */
    double rounding; /* the part that nothing would */
} error_fit;

typedef struct {
    deviation *deviation;
    arb_srcptr tolerances;
    bool *watched;   /* by state; only these get approximants */
    fmpq_t from, to; /* distances from t0, where the polynomials' variable is 0 and 1 */
    error_fit *approximants;

    double *units;           /* the tolerances in doubles */
    fmpq_t longest;          /* if not zero, the length to try after a stretch that had to be cut */
    const segment *steps[2]; /* of the solution, and of the approximation if it has them */
    double_double *terms[2];
    slong capacities[2];
    slong run; /* how many nodes to try to pass at once */
    double work;
} stretch;

/* It starts at t0, and watches each state whose tolerance is finite. */
void stretch_init(stretch *s, deviation *g, arb_srcptr tolerances);
void stretch_clear(stretch *s);

/* Fits approximants from s->from to an end of its own choice, `limit` at most. It cuts the stretch
 * and raises the deviation's level as needed for slacks of about `accuracy`. */
bool stretch_fit(stretch *s, const fmpq_t limit, double accuracy);
/* Fits them again as closely as is cheap. The stretch may get shorter. */
bool stretch_sharpen(stretch *s);
/* The distance at which the polynomials' variable is `share`. */
void stretch_distance(fmpq_t distance, const stretch *s, double share);

/* For a fixed-step method whose steps are far shorter than the solution's: moves s->to from s->from
 * over nodes at which the error stays clear of the tolerances. There may be none. */
bool stretch_pass_nodes(stretch *s, const fmpq_t limit);

#endif
