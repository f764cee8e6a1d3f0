/* Closed forms of the later stages of a method that takes a new operator in each. */
#ifndef METHODS_ALGEBRA_RESTART_H
#define METHODS_ALGEBRA_RESTART_H

#include "methods/algebra/closed_form.h"

/* Gives the recipe the operator of the stage that `asked` starts, if that is its own. */
void recipe_enter_stage(recipe *r, const form_request *asked);

/* Whether two of the form's rates differ by so little that the rounding of the stage's start may
 * be all that parts them. */
bool recipe_blurs_rates(const recipe *r, const closed_form *form);

#endif
