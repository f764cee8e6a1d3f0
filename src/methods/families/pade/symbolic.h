/* Padé approximants in symbols. */
#ifndef METHODS_FAMILIES_PADE_SYMBOLIC_H
#define METHODS_FAMILIES_PADE_SYMBOLIC_H

#include "methods/algebra/closed_form.h"

form_outcome make_symbolic_quotients(closed_form *form, recipe *r, const form_request *asked);

#endif
