/* An expression from outside a model's file, in its time and its constants. */
#ifndef MODEL_EXPRESSION_H
#define MODEL_EXPRESSION_H

#include "model/model.h"

/* Reads a function of time into `g`, a copy of the model's graph. `label` names the option that
 * gave it. Its new nodes have the position OUTSIDE_SOURCE. */
bool model_read_expression(node_id *out, graph *g, const varit_model *model, const char *spelt,
                           const char *label, job *j);

#endif
