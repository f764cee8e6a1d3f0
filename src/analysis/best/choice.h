/* `method` best: a request that names no method becomes one that does. */
#ifndef ANALYSIS_BEST_CHOICE_H
#define ANALYSIS_BEST_CHOICE_H

#include "analysis/setup.h"

/* problem_init, but after the search if the request asks for one. A note tells how it went.
 * The winner is remembered in r->choice, so that the same model is not searched again. */
bool problem_choose(problem *s, const varit_model *model, const request *r,
                    approximant_number number, job *j);
/* For when an option changes. */
void best_choice_forget(best_choice *choice);

#endif
