/* The K with L K = 0 whose last state starts at 1, and the others at 0. */
#ifndef METHODS_ALGEBRA_IMPULSE_RESPONSE_H
#define METHODS_ALGEBRA_IMPULSE_RESPONSE_H

#include "methods/algebra/closed_form.h"

/* For a block of the split system's linear operator, as one state in its real form. `asked` gives
 * the ring and the precision. Clear the form whatever the outcome. */
form_outcome impulse_response(closed_form *form, const problem *s, const split_system *split,
                              const operator_block *b, const form_request *asked);

#endif
