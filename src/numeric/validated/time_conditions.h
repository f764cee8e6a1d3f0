/* Proves that a branch's conditions in t alone keep their signs. */
#ifndef NUMERIC_VALIDATED_TIME_CONDITIONS_H
#define NUMERIC_VALIDATED_TIME_CONDITIONS_H

#include "model/structure/branch.h"

bool is_time_condition(const branch *b, slong index);

/* Shortens `length` to a stretch from `time` on which they all hold. It ends within a few times
 * `grain` of where one fails, unless that is hard to find. Returns the work spent. */
double shorten_to_conditions(fmpq_t length, const branch *b, const fmpq_t time, int direction,
                             const fmpq_t grain, slong prec);

#endif
