/* Named linear quantities whose derivatives vanish identically, such as N = S+E+I+R. */
#ifndef MODEL_STRUCTURE_CONSERVED_H
#define MODEL_STRUCTURE_CONSERVED_H

#include "model/model.h"

/* Gives conserved quantities their initial values; returns whether there are any. */
bool model_find_conserved(varit_model *model);

#endif
