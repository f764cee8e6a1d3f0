/* Moves an integration to implicit steps where they cover more for their work, and back. */
#ifndef NUMERIC_IMPLICIT_STIFFNESS_H
#define NUMERIC_IMPLICIT_STIFFNESS_H

#include "numeric/implicit/implicit_step.h"

struct stiffness {
    radau radau;               /* its count is 0 until it is needed */
    implicit_stepper *stepper; /* or NULL */
    bool is_too_dense;
    double most_bytes;
    double step_work;     /* of an implicit step, or 0 until that is known */
    double length;        /* of the next implicit step, or 0 while steps are explicit */
    double break_even;    /* the length at which both kinds cost the same, times the fastest rate */
    double rate;          /* the fastest, or 0 before the first implicit step */
    double saved_work;    /* since they began */
    double next_look;     /* at this much work */
    double hopeful_since; /* the work when implicit steps last paid, or got a new chance */
    double fading_since;
    double last_leap; /* the time on its branch when a step as long as that was tried */
    bool has_paid;
    int failures; /* tries in a row that saved nothing */
};

void stiffness_init(stiffness *s, const kernel *k);
void stiffness_clear(stiffness *s);

/* After an explicit step that its series limited, once the work has reached next_look. */
void stiffness_look(stiffness *s, integrator *in);
/* While `length` is not 0. SINGULAR tells that the next step is to be explicit. */
step_result stiffness_step(stiffness *s, integrator *in, segment *record);

/* Whether the steps may yet grow so much that the present pace says nothing. */
bool stiffness_may_speed_up(const stiffness *s, const integrator *in);
/* From now on a state that has decayed far enough is not followed further. */
void stiffness_allow_fading(stiffness *s, integrator *in);

#endif
