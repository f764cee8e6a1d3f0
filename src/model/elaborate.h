/* Gives every statement of a resolved file its value, and checks what each must be. */
#ifndef MODEL_ELABORATE_H
#define MODEL_ELABORATE_H

#include "model/model.h"

/* `label` names the option that a faulty override came from. */
bool model_elaborate(varit_model *model, const char *label, job *j);

#endif
