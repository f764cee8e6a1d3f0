/* Gives every statement of a resolved file its value, and checks what each must be. */
#ifndef MODEL_ELABORATE_H
#define MODEL_ELABORATE_H

#include "model/assignment.h"
#include "model/model.h"

bool model_elaborate(varit_model *model, const assignment_list *overrides, job *j);

#endif
