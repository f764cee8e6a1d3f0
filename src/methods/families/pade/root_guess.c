/* Aberth's iteration in doubles, on the polynomial scaled so that its roots have a geometric mean
 * of about 1. */
#include "methods/families/pade/root_guess.h"

#include "support/decimal.h"
#include "support/memory.h"

#include <complex.h>
#include <math.h>

/* Moves one root, and returns the square of its relative change. */
static double improve(double complex *roots, slong at, const double *c, slong degree)
{
    const double complex z = roots[at];
    double complex value = c[degree];
    double complex slope = 0;
    double complex repulsion = 0;
    for (slong k = degree - 1; k >= 0; k--) {
        slope = slope * z + value;
        value = value * z + c[k];
        const double complex gap = z - roots[k];
        if (k != at)
            repulsion += conj(gap) / creal(gap * conj(gap));
    }
    const double complex change = value / (slope - value * repulsion);
    roots[at] -= change;
    return creal(change * conj(change)) / creal(z * conj(z));
}

bool guess_roots(acb_ptr out, const arb_poly_t p)
{
    enum { MOST_ROUNDS = 40 };             /* after these it only stirs the rounding errors */
    static const double SETTLED = 1e-18;   /* half their digits, squared */
    static const double TURN = 2.39996323; /* the golden angle, which repeats no direction */
    const slong degree = arb_poly_degree(p);
    const double spread = ball_log2(p->coeffs) - ball_log2(p->coeffs + degree);
    if (!isfinite(spread)) {
        _acb_vec_indeterminate(out, degree);
        return false;
    }
    const slong scale = (slong)round(spread / (double)degree);
    double *c = NEW(double, degree + 1);
    double complex *roots = NEW(double complex, degree);
    arf_t term;
    arf_init(term);
    for (slong k = 0; k <= degree; k++) {
        arf_div(term, arb_midref(p->coeffs + k), arb_midref(p->coeffs), FLINT_BITS, ARF_RND_NEAR);
        arf_mul_2exp_si(term, term, k * scale);
        c[k] = arf_get_d(term, ARF_RND_NEAR);
    }
    arf_clear(term);
    for (slong k = 0; k < degree; k++)
        roots[k] = cexp(I * TURN * (double)(k + 1));
    double change = INFINITY;
    for (int pass = 0; pass < MOST_ROUNDS && change > SETTLED; pass++) {
        change = 0;
        for (slong k = 0; k < degree; k++)
            change += improve(roots, k, c, degree);
    }
    for (slong k = 0; k < degree; k++) {
        acb_set_d_d(out + k, creal(roots[k]), cimag(roots[k]));
        mag_set_d(arb_radref(acb_imagref(out + k)), sqrt(SETTLED) * cabs(roots[k]));
        mag_set(arb_radref(acb_realref(out + k)), arb_radref(acb_imagref(out + k)));
        acb_mul_2exp_si(out + k, out + k, scale);
    }
    flint_free(roots);
    flint_free(c);
    return change <= SETTLED;
}
