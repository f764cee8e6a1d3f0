/* A Taylor series, summed again through its Padé table. */
#ifndef METHODS_FAMILIES_PADE_RESUMMATION_H
#define METHODS_FAMILIES_PADE_RESUMMATION_H

#include "expoly/ball_sum.h"
#include "methods/algebra/closed_form.h"
#include "methods/families/pade/entry.h"

/* The work at one precision. A zeroed one is empty. */
typedef struct {
    const problem *problem;
    pade_degrees degrees;
    pade_entry *entries; /* by state; those of derivatives are not used */
    zero_tests tests;
} pade_table;

struct resummation {
    bool of_derivatives; /* the series has the coefficients u^(k)(t0), and not those over k! */
    pade_degrees (*degrees)(const problem *s, slong n);
    /* Fills in the states of a form, unless the tests then do not hold. */
    form_outcome (*make_states)(closed_form *form, pade_table *table, const coefficient_ring *ring);
    /* The same for values: zeroed sums become the states, and then any denominators. */
    bool (*make_sums)(ball_sum *sums, pade_table *table);
};

/* The accuracy at which a ball around zero is taken for it. */
slong resummation_sure_bits(const problem *s);

/* Replaces both. They mean nothing unless the table's tests hold; if they do not, try again at the
 * precision that resummation_raise gives. `prec` is the working precision even in an exact ring. */
form_outcome resummation_try(closed_form *form, pade_table *table, recipe *r,
                             const form_request *asked, slong prec);
/* The same for the table alone. */
form_outcome pade_table_solve(pade_table *table, recipe *r, const form_request *asked, slong prec);
bool resummation_raise(slong *prec, job *j);
void pade_table_clear(pade_table *table);

#endif
