/* The closed forms of a recurrence with switches in t, one piece of time after another. A switch
 * does not restart an iterate: every unknown goes on from its own value there. */
#ifndef METHODS_ALGEBRA_PIECE_H
#define METHODS_ALGEBRA_PIECE_H

#include "methods/algebra/closed_form.h"

/* Replaces `out`, from a form that is for start..end, and uses up the unknowns that it has kept.
 * Exact values must be sums of p/q exp(r/s). */
bool carried_values_set(carried_values *out, closed_form *form, const fmpq_t start,
                        const fmpq_t end);
void carried_values_clear(carried_values *values);

/* Whether its forms come in pieces. */
bool recipe_has_switches(recipe *r);
/* Moves `end` in to the first switch after `time`, if that is nearer. Fails, pointing at the term,
 * for a switch in the states or at a time that is not solved for. */
bool recipe_find_switch(fmpq_t end, recipe *r, const fmpq_t time, int direction);
/* Makes it the recipe of the piece that starts as `asked` says. */
bool recipe_enter_piece(recipe *r, const form_request *asked);

#endif
