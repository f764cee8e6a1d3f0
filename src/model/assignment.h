/* name=value, as the options `set` and `rate` take it. */
#ifndef MODEL_ASSIGNMENT_H
#define MODEL_ASSIGNMENT_H

#include "support/job.h"

typedef struct {
    char *name; /* in ASCII, with its primes and without a trailing (0) */
    fmpq value;
} assignment;

typedef struct {
    assignment *entries;
    slong count, capacity;
} assignment_list;

bool assignments_add(assignment_list *list, const char *spelt, const char *label, job *j);
void assignments_clear(assignment_list *list);

#endif
