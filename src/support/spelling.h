/* "Did you mean ...?" */
#ifndef SUPPORT_SPELLING_H
#define SUPPORT_SPELLING_H

#include "support/text.h"

/* Start with {.word = ...}, offer every known name, then read `nearest` (NULL if none is near). */
typedef struct {
    const char *word, *nearest;
    slong distance;
} suggestion;

void suggestion_offer(suggestion *s, const char *name);
bool equal_ignoring_case(const char *a, const char *b);

#endif
