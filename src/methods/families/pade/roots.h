/* The roots of a real polynomial of balls, with their orders. */
#ifndef METHODS_FAMILIES_PADE_ROOTS_H
#define METHODS_FAMILIES_PADE_ROOTS_H

#include "methods/families/pade/zero_tests.h"
#include "support/job.h"

/* Each is exactly real, or above the real line and stands for its conjugate too. */
typedef struct {
    acb_ptr values;
    slong *orders;
    slong count, room;
} root_list;

/* The list means nothing unless the tests then hold. Clear it even after a failure. */
bool root_list_init(root_list *roots, const arb_poly_t p, zero_tests *z, job *j);
void root_list_clear(root_list *roots);

#endif
