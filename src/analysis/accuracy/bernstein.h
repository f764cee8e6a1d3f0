/* Polynomials on 0..1 in doubles. In the Bernstein basis the values lie between the least and the
 * largest coefficient, and halving the interval closes that range in on them. */
#ifndef ANALYSIS_ACCURACY_BERNSTEIN_H
#define ANALYSIS_ACCURACY_BERNSTEIN_H

#include "support/memory.h"

#include <stdbool.h>

enum { MOST_POLYNOMIAL_TERMS = 40 }; /* keeps these structs small; later terms count as slack */

/* In powers of the variable. */
typedef struct {
    double terms[MOST_POLYNOMIAL_TERMS];
    slong length;
} polynomial;

double polynomial_at(const polynomial *p, double at);
/* The sum of the sizes of the terms: the cheapest bound. */
double polynomial_norm(const polynomial *p);
/* A bound on |p| that is within `accuracy` of its largest value, or of `known` if that is more. */
double polynomial_peak(const polynomial *p, double known, double accuracy);

typedef struct {
    double points[MOST_POLYNOMIAL_TERMS];
    slong length;
    double from, to; /* the part of 0..1 that it stands for */
} bernstein;

void bernstein_init(bernstein *b, const polynomial *p);
void bernstein_halve(bernstein halves[2], const bernstein *b);
/* A bound on its size. */
double bernstein_bound(const bernstein *b);
/* Whether it only rises, only falls, or varies by no more than `accuracy`. */
bool bernstein_is_plain(const bernstein *b, double accuracy);

#endif
