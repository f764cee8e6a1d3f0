/* The values of a Laplace-Padé approximant, from the residues of its transform. */
#ifndef METHODS_FAMILIES_PADE_RESIDUES_H
#define METHODS_FAMILIES_PADE_RESIDUES_H

#include "methods/families/pade/resummation.h"
#include "methods/families/pade/roots.h"

/* The poles of the transform that are not 0. They must all be there, with digits to spare, or the
 * tests fail. Clear the list even after a failure. */
bool find_rates(root_list *rates, const pade_entry *e, zero_tests *z, job *j);

bool sum_residues(ball_sum *sums, pade_table *table);

#endif
