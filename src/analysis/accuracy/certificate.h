/* `eval --certify`: proven bounds on the distance of printed values from the true solution. */
#ifndef ANALYSIS_ACCURACY_CERTIFICATE_H
#define ANALYSIS_ACCURACY_CERTIFICATE_H

#include "analysis/setup.h"
#include "numeric/validated/validated.h"
#include "support/numeral.h"

typedef struct {
    const problem *problem;
    validated_run runs[2];
    bool exhausted[2]; /* more precision is not to be had on this side */
    arb_ptr truths;
    bool unproven;
    double first_unproven; /* the time nearest to t0 without a proof */
} certifier;

void certifier_init(certifier *c, const problem *s);
/* A zeroed one can be cleared. */
void certifier_clear(certifier *c);

/* Adds a bound for each state: infinity where no proof is reached. Each bound covers the ball in
 * `values` and what it prints as with `digits` digits. */
bool certifier_add_bounds(certifier *c, numeral_list *out, arb_srcptr values, const fmpq_t time,
                          slong digits);

#endif
