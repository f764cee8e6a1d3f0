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

/* Appends the name that starts `spelt`, as an assignment has it. Returns what follows its blanks.
 */
const char *scan_assigned_name(text *name, const char *spelt);

/* Adds a copy. */
void assignments_append(assignment_list *list, const assignment *entry);
bool assignments_add(assignment_list *list, const char *spelt, const char *label, job *j);
/* The last one with this name, which is the one that counts, or NULL. */
const assignment *assignments_find(const assignment_list *list, const char *name);
void assignments_clear(assignment_list *list);

#endif
