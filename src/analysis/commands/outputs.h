/* The aux outputs of a model, from its states. */
#ifndef ANALYSIS_COMMANDS_OUTPUTS_H
#define ANALYSIS_COMMANDS_OUTPUTS_H

#include "model/model.h"

typedef struct {
    const varit_model *model;
    node_list used;
    arb_ptr nodes;
} aux_outputs;

void aux_outputs_init(aux_outputs *a, const varit_model *model);
void aux_outputs_clear(aux_outputs *a);

/* With `exactly`, folds whatever is rational, which settles heav(t - 0.3) at t = 0.3. With
 * `at_start`, the states are the exact initial values. An undefined output is not finite. */
void aux_outputs_enclose(aux_outputs *a, arb_ptr out, const fmpq_t time, arb_srcptr states,
                         bool at_start, bool exactly, slong prec);

#endif
