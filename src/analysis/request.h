/* What the user asks for. Zero stands for "not given" throughout. */
#ifndef ANALYSIS_REQUEST_H
#define ANALYSIS_REQUEST_H

#include "analysis/grid.h"
#include "methods/guess.h"
#include "methods/table.h"
#include "model/assignment.h"
#include "model/model.h"

typedef enum { METRIC_MEAN, METRIC_MAX } error_metric;
typedef enum { REFERENCE_AUTO, REFERENCE_RK4, REFERENCE_TAYLOR } reference_choice;

/* What `best` found for a model, which serves again while the options stay the same. */
typedef struct {
    varit_model *model; /* held; NULL until there is a winner */
    approximant winner;
    bool has_stages;
    slong kept_digits;
} best_choice;

typedef struct request {
    const method *methods[MOST_METHODS];
    slong method_count;
    bool best;           /* in place of methods; see best/choice.h */
    best_choice *choice; /* where that is remembered */
    slong *iterates;
    slong iterate_count;
    grid_spec times, until;
    fmpq step, stage, tolerance;
    bool auto_stage;
    slong digits, points;
    error_metric metric;
    reference_choice reference;
    assignment_list overrides, rates;
    kept_names symbols;
    guess_request guess;
    pade_degrees degrees;
    bool has_degrees;
    fmpq hbar;
    bool auto_hbar;
    grid_spec hbar_range;
    char *swept;     /* the name that `sweep` varies, as in an assignment */
    grid_spec sweep; /* its values */
    char *phase[2];  /* the names of two states */
    bool overlay;
    bool exact, components, certify, quiet, error, residual, convergence;
    char *format;
    slong kept_digits; /* no option: those of a formula's sum that `best` needs for its tolerance */
} request;

static inline bool request_has_stages(const request *r)
{
    return r->auto_stage || !fmpq_is_zero(&r->stage);
}

#endif
