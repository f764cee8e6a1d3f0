/* Which parameters and initial values of a model are kept as symbols. */
#ifndef MODEL_SYMBOLS_H
#define MODEL_SYMBOLS_H

#include "model/model.h"

/* Takes names with commas between. */
bool kept_names_add(kept_names *list, const char *spelt, const char *label, job *j);

/* Names the symbols of model->kept, and fills in their nodes, by statement and by state. An entry
 * that comes in as NO_NODE has a value from `set`, and one that stays NODE_ZERO is no symbol. */
bool model_choose_symbols(varit_model *model, node_id *of_statements, node_id *of_states, job *j);

#endif
