#include "numeric/implicit/radau.h"

#include "support/decimal.h"

#include <math.h>

/* The zero number k of P_n - P_(n-1), counted from x = 1. */
static double radau_zero(slong n, slong k)
{
    enum { NEWTON_STEPS = 4 }; /* the first guess has two digits */
    double x = cos(M_PI * ((double)k + 0.25) / (double)n);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double before = 1;
        double legendre = x;
        for (slong m = 1; m < n; m++) {
            const double next =
                ((double)(2 * m + 1) * x * legendre - (double)m * before) / (double)(m + 1);
            before = legendre;
            legendre = next;
        }
        x -= (legendre - before) * (1 + x) / ((double)n * (legendre + before));
    }
    return x;
}

/* T_k(2u - 1) and its slope by u, for k up to `degree`. */
static void chebyshev_row(arb_ptr values, arb_ptr slopes, double u, slong degree, slong prec)
{
    arb_t twice_x;
    arb_init(twice_x);
    arb_set_d(twice_x, 4 * u);
    arb_sub_ui(twice_x, twice_x, 2, prec);
    arb_one(values);
    arb_mul_2exp_si(values + 1, twice_x, -1);
    arb_zero(slopes);
    arb_set_ui(slopes + 1, 2);
    for (slong k = 2; k <= degree; k++) {
        arb_neg(values + k, values + k - 2);
        arb_addmul(values + k, twice_x, values + k - 1, prec);
        arb_neg(slopes + k, slopes + k - 2);
        arb_addmul(slopes + k, twice_x, slopes + k - 1, prec);
        arb_addmul_ui(slopes + k, values + k - 1, 4, prec);
    }
    arb_clear(twice_x);
}

static void fill_monomials(arb_mat_t m)
{
    arb_one(arb_mat_entry(m, 0, 0));
    arb_set_si(arb_mat_entry(m, 0, 1), -1);
    arb_set_si(arb_mat_entry(m, 1, 1), 2);
    for (slong k = 2; k < arb_mat_ncols(m); k++)
        for (slong power = 0; power <= k; power++) {
            arb_ptr out = arb_mat_entry(m, power, k);
            arb_neg(out, arb_mat_entry(m, power, k - 2));
            arb_submul_ui(out, arb_mat_entry(m, power, k - 1), 2, ARF_PREC_EXACT);
            if (power > 0)
                arb_addmul_ui(out, arb_mat_entry(m, power - 1, k - 1), 4, ARF_PREC_EXACT);
        }
}

void radau_init(radau *r, slong count, slong prec)
{
    *r = (radau){.count = count,
                 .prec = prec,
                 .nodes = NEW(double, count),
                 .rough_derivative = NEW(double, count *count)};
    arb_mat_t values;
    arb_mat_t slopes;
    arb_mat_t at_nodes;
    arb_mat_init(values, count + 1, count + 1);
    arb_mat_init(slopes, count, count + 1);
    arb_mat_init(at_nodes, count + 1, count);
    arb_mat_init(r->derivative, count, count);
    arb_mat_init(r->chebyshev, count + 1, count);
    arb_mat_init(r->monomials, count + 1, count + 1);
    chebyshev_row(arb_mat_entry(values, count, 0), arb_mat_entry(slopes, 0, 0), 0, count, prec);
    for (slong k = 0; k < count; k++) {
        r->nodes[k] = k == count - 1 ? 1 : (1 + radau_zero(count, count - 1 - k)) / 2;
        chebyshev_row(arb_mat_entry(values, k, 0), arb_mat_entry(slopes, k, 0), r->nodes[k], count,
                      prec);
        arb_one(arb_mat_entry(at_nodes, k, k));
    }
    arb_mat_approx_solve(r->chebyshev, values, at_nodes, prec);
    arb_mat_get_mid(r->chebyshev, r->chebyshev);
    arb_mat_approx_mul(r->derivative, slopes, r->chebyshev, prec);
    for (slong i = 0; i < count * count; i++)
        r->rough_derivative[i] = ball_to_double(arb_mat_entry(r->derivative, i / count, i % count));
    fill_monomials(r->monomials);
    arb_mat_clear(values);
    arb_mat_clear(slopes);
    arb_mat_clear(at_nodes);
}

void radau_clear(radau *r)
{
    flint_free(r->nodes);
    flint_free(r->rough_derivative);
    arb_mat_clear(r->derivative);
    arb_mat_clear(r->chebyshev);
    arb_mat_clear(r->monomials);
}
