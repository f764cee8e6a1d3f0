#include "methods/algebra/impulse_response.h"

#include "methods/algebra/interpreter.h"
#include "methods/schemes/iteration.h"
#include "model/structure/substitute.h"

/* With g zero, so that iterate 1 is the solution. */
static void isolate_block(split_system *alone, const split_system *split, const operator_block *b)
{
    *alone = (split_system){0};
    system_init(&alone->system, b->size, (fmpq_t){{0, 1}});
    alone->system.initial[b->size - 1] = NODE_ONE;
    graph *g = &alone->system.graph;
    operator_add_companion(&alone->derivative, g, b->size, NULL);
    graph_substitute(g, operator_add_block(&alone->linear, b->size), &split->system.graph,
                     split->linear.entries + b->entries, b->size * b->size, NODE_TIME, NULL);
}

form_outcome impulse_response(closed_form *form, const problem *s, const split_system *split,
                              const operator_block *b, const form_request *asked)
{
    *form = (closed_form){.states = NEW(expoly, 1), .count = 1};
    split_system alone;
    isolate_block(&alone, split, b);
    recurrence r;
    recurrence_init_split(&r, &alone, &ITERATION);
    form_outcome outcome = FORM_FAILED;
    if (recurrence_extend(&r, 1, s->job)) {
        interpreter it;
        outcome = interpreter_init(&it, &r, s->model, asked, &form->ctx, s->job);
        if (outcome == FORM_MADE && !interpreter_advance(&it, 1))
            outcome = FORM_FAILED;
        if (outcome == FORM_MADE)
            expoly_set(form->states, it.states, &form->ctx);
        interpreter_clear(&it);
    }
    if (outcome == FORM_MADE)
        expoly_make_real(form->states, 1, &form->ctx);
    recurrence_clear(&r);
    return outcome;
}
