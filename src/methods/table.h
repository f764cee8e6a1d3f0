/* The table of methods. */
#ifndef METHODS_TABLE_H
#define METHODS_TABLE_H

#include "methods/method.h"

/* No list of distinct methods is longer. */
enum { MOST_METHODS = 32 };

/* NULL past the last. */
const method *method_at(slong index);
/* By name or alias, in any case. NULL if there is none. */
const method *method_named(const char *name);
/* The same, but it fails with the names to choose from. */
const method *method_find(const char *name, job *j);

/* Those that are taken when none is named. A call that takes one method takes the last. */
enum { USUAL_METHOD_COUNT = 2 };
const method *usual_method(slong index);
const method *reference_method(void);

/* "sam, rvim or taylor", with `last` as " or ". `wanted` may be NULL for all. */
void text_add_method_names(text *out, bool (*wanted)(const method *), const char *last);

#endif
