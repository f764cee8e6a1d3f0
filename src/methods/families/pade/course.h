/* One resummed approximation along time: a closed form, or one for each stage. */
#ifndef METHODS_FAMILIES_PADE_COURSE_H
#define METHODS_FAMILIES_PADE_COURSE_H

#include "methods/families/pade/resummation.h"

typedef struct {
    arb_ptr states;
} stage_end;

/* The states at the end of each stage that has been passed. */
typedef struct {
    stage_end *values;
    slong count, capacity;
} stage_ends;

typedef struct {
    approximant approximant;
    recipe recipe;
    const stage_plan *stages; /* or NULL */
    slong prec;
    stage_ends ends[2]; /* by side */
    double work;
    /* The stage in hand, or -1, and where it starts. */
    slong stage;
    int direction;
    fmpq_t start;
    ball_sum *sums; /* the states, and then room for as many denominators */
    pade_table table;
} course;

static inline bool course_has_quotients(const course *c)
{
    return c->approximant.method->family->has_quotients;
}

void course_init(course *c, const problem *s, approximant a, const stage_plan *stages);
void course_clear(course *c);

/* The stage that holds a time. A time between two belongs to the one that ends there. */
slong course_stage_at(int *direction, const course *c, const fmpq_t time);
/* Where a stage starts, for a course that has stages. */
void course_stage_start(fmpq_t time, const course *c, int direction, slong stage);
/* Puts a stage in hand. */
bool course_reach(course *c, int direction, slong stage);
/* Doubles the precision, and forgets the stages. */
bool course_sharpen(course *c);

/* The states, to `bits` bits unless they are around zero. It fails on a pole. */
bool course_enclose(course *c, arb_ptr out, const fmpq_t time, slong bits);
/* Their derivatives, after course_enclose at the same time. */
void course_enclose_slopes(arb_ptr out, const course *c, const fmpq_t time);

#endif
