/* From a file to a model: decode, parse, resolve, elaborate. */
#ifndef MODEL_LOAD_H
#define MODEL_LOAD_H

#include "model/assignment.h"
#include "model/model.h"

/* Reads the bytes of a model file. Returns NULL on failure; free with varit_model_free. */
varit_model *model_load(const char *name, const char *bytes, slong length,
                        const assignment_list *overrides, const kept_names *kept, job *j);
/* The same model with more overrides, whose faults are those of the option `label`, and more
 * symbols. It does not repeat the warnings. */
varit_model *model_change(const varit_model *model, const assignment_list *changes,
                          const kept_names *kept, const char *label, job *j);

#endif
