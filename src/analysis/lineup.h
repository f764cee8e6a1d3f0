/* All the curves of a study, with those that can share one integration doing so. */
#ifndef ANALYSIS_LINEUP_H
#define ANALYSIS_LINEUP_H

#include "analysis/losses.h"
#include "analysis/source.h"

/* Neighbouring curves of one method. Where one iterate ends, the later ones end too. */
typedef struct {
    slong first, count;
    source *source; /* of those with n up to `served` */
    slong served;
} lineup_group;

typedef struct {
    const study *study;
    lineup_group *groups;
    slong group_count;
    slong count; /* of values at one time: by curve, then state */
    arb_ptr values;
    bool *exact;        /* by value: it is the solution itself, by the structure of the system */
    double farthest[2]; /* by side: the distance of the last time from t0 */
    double work_limit;  /* the job's, before any chase lowers it */

    losses losses;
    fmpq_t end; /* of the interval in hand */
    /* Where the last lineup_errors failed; NULL if it did not. */
    lineup_group *failed;
    int failed_level;
} lineup;

/* For times in low..high. Clear it even after a failure. */
bool lineup_init(lineup *l, const study *s, const fmpq_t low, const fmpq_t high);
void lineup_clear(lineup *l);

/* Turns to the interval from t0 to `end`, and to the curves that are not lost on it. */
bool lineup_select(lineup *l, const fmpq_t end);
bool lineup_has(const lineup *l, slong curve_index);

/* source_enclose, but it fails soon if the solution runs away before the last time. */
bool lineup_enclose_solution(const lineup *l, source *solution, arb_ptr out, const fmpq_t time,
                             int level);
/* Fills l->values with each curve's distance from `truths`, and with 0 for a lost one. */
bool lineup_errors(lineup *l, arb_srcptr truths, const fmpq_t time, int level);
/* After that failed at `time`: finds the curves that are to blame, and records them as lost. */
bool lineup_drop_failed(lineup *l, const fmpq_t time);
/* Records that a curve and the later iterates of its group are lost, for the job's failure. */
bool lineup_drop(lineup *l, slong curve_index, const fmpq_t time);

#endif
