/* The search for the formula with the fewest terms that meets a tolerance. */
#ifndef ANALYSIS_BEST_SEARCH_H
#define ANALYSIS_BEST_SEARCH_H

#include "analysis/best/candidate.h"

typedef struct {
    slong n, terms;
} tally;

/* How one method has done. */
typedef struct {
    const method *method;
    candidate best; /* its method is NULL until there is one */
    /* For the search: the next place in the list of n, and the last sizes that it counted. */
    slong next;
    tally tallies[2];
    bool is_done, is_too_long;
} standing;

typedef struct {
    const contest *contest;
    standing standings[MOST_METHODS];
    slong count;
    bool tried_stages;
} ranking;

/* So that a search for what nothing reaches ends soon. */
enum { HIGHEST_BEST_N = 30, MOST_BEST_STAGES = 1000 };

/* False only if the user cancels. */
bool ranking_make(ranking *r, const contest *c);
/* The winner, or else the closest. NULL if no method has a formula. */
const candidate *ranking_first(const ranking *r);

#endif
