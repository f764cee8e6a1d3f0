/* The names that the option `symbol` lists. */
#ifndef MODEL_SYNTAX_KEPT_NAMES_H
#define MODEL_SYNTAX_KEPT_NAMES_H

#include "support/job.h"

/* In ASCII, a derivative with its primes. A zeroed one is empty. */
typedef struct {
    char **names;
    slong count, capacity;
} kept_names;

void kept_names_append(kept_names *list, const char *ascii);
void kept_names_clear(kept_names *list);
bool kept_names_have(const kept_names *list, const char *ascii);

#endif
