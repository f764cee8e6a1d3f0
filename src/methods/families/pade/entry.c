/* Euclid's algorithm on t^(L+M+1) and the series f, stopped at the first remainder p of degree L or
 * less. Its cofactor q has q f - p = O(t^(L+M+1)), and p and q share only a power t^k. If k > 0 the
 * cofactor of t^(L+M+1) has a constant term, so p/q agrees with f through degree L+M-k exactly. */
#include "methods/families/pade/entry.h"

#include "support/trend.h"

void pade_entry_init(pade_entry *e)
{
    fmpq_poly_init(e->exact_series);
    fmpq_poly_init(e->exact_p);
    fmpq_poly_init(e->exact_q);
    arb_poly_init(e->series);
    arb_poly_init(e->p);
    arb_poly_init(e->q);
}

void pade_entry_clear(pade_entry *e)
{
    fmpq_poly_clear(e->exact_series);
    fmpq_poly_clear(e->exact_p);
    fmpq_poly_clear(e->exact_q);
    arb_poly_clear(e->series);
    arb_poly_clear(e->p);
    arb_poly_clear(e->q);
}

/* Of the next division, which takes a few products and a gcd for each coefficient. */
static double division_work(const fmpq_poly_t p, slong terms)
{
    enum { PRODUCTS_PER_TERM = 30 };
    const slong bits = _fmpz_vec_max_bits(p->coeffs, p->length);
    const double limbs = fabs((double)bits) / FLINT_BITS;
    return (double)(PRODUCTS_PER_TERM * terms) * (1e-7 + 4.5e-9 * pow(limbs, 1.4));
}

/* Divides both by a coefficient of one of them. */
static void scale_down(fmpq_poly_t p, fmpq_poly_t q, const fmpq_poly_t source, slong power)
{
    fmpq_t divisor;
    fmpq_init(divisor);
    fmpq_poly_get_coeff_fmpq(divisor, source, power);
    fmpq_poly_scalar_div_fmpq(p, p, divisor);
    fmpq_poly_scalar_div_fmpq(q, q, divisor);
    fmpq_clear(divisor);
}

bool pade_solve_exactly(pade_entry *e, pade_degrees degrees, slong prec, double *work,
                        slong entries_left, job *j)
{
    const slong terms = degrees.numerator + degrees.denominator + 1;
    fmpq_poly_struct *p = e->exact_p;
    fmpq_poly_struct *q = e->exact_q;
    fmpq_poly_t last_p;
    fmpq_poly_t last_q;
    fmpq_poly_t quotient;
    fmpq_poly_init(last_p);
    fmpq_poly_init(last_q);
    fmpq_poly_init(quotient);
    fmpq_poly_set_coeff_si(last_p, terms, 1);
    fmpq_poly_set_trunc(p, e->exact_series, terms);
    fmpq_poly_one(q);
    const double earlier = *work;
    work_trend trend = {0};
    bool ok = true;
    while (ok && fmpq_poly_degree(p) > degrees.numerator) {
        scale_down(p, q, p, p->length - 1); /* monic remainders stay small */
        *work += division_work(p, terms);
        fmpq_poly_divrem(quotient, last_p, last_p, p);
        fmpq_poly_mul(quotient, quotient, q);
        fmpq_poly_sub(last_q, last_q, quotient);
        fmpq_poly_swap(last_p, p);
        fmpq_poly_swap(last_q, q);
        ok = job_allow_work(j,
                            earlier + (double)entries_left * trend_forecast(&trend, *work - earlier,
                                                                            q->length - 1,
                                                                            degrees.denominator, j),
                            "the exact Padé table") &&
             job_progress(j, (double)q->length / (double)(degrees.denominator + 1));
    }
    slong shared = 0;
    while (fmpz_is_zero(q->coeffs + shared))
        shared++;
    fmpq_poly_shift_right(p, p, shared);
    fmpq_poly_shift_right(q, q, shared);
    scale_down(p, q, q, 0);
    e->matched = terms - 1 - shared;
    arb_poly_set_fmpq_poly(e->series, e->exact_series, prec);
    arb_poly_set_fmpq_poly(e->p, p, prec);
    arb_poly_set_fmpq_poly(e->q, q, prec);
    fmpq_poly_clear(last_p);
    fmpq_poly_clear(last_q);
    fmpq_poly_clear(quotient);
    return ok;
}

static void normalise(pade_entry *e, slong terms, zero_tests *z)
{
    slong shared = 0;
    while (shared < e->q->length && seems_zero(z, e->q->coeffs + shared))
        shared++;
    z->failed = z->failed || shared == e->q->length;
    if (z->failed)
        return;
    e->matched = terms - 1 - shared;
    arb_poly_shift_right(e->q, e->q, shared);
    for (slong k = e->q->length - 1; k > 0; k--)
        arb_div(e->q->coeffs + k, e->q->coeffs + k, e->q->coeffs, z->prec);
    arb_one(e->q->coeffs);
    /* The product keeps the exact zeros at the start of the series. */
    arb_poly_mullow_classical(e->p, e->q, e->series, FLINT_MAX(e->p->length - shared, 0), z->prec);
}

void pade_solve_in_balls(pade_entry *e, pade_degrees degrees, zero_tests *z)
{
    const slong terms = degrees.numerator + degrees.denominator + 1;
    arb_poly_t last_p;
    arb_poly_t last_q;
    arb_poly_t quotient;
    arb_poly_init(last_p);
    arb_poly_init(last_q);
    arb_poly_init(quotient);
    arb_poly_set_coeff_si(last_p, terms, 1);
    arb_poly_set(e->p, e->series);
    arb_poly_truncate(e->p, terms);
    arb_poly_one(e->q);
    drop_leading_zeros(z, e->p);
    while (!z->failed && arb_poly_degree(e->p) > degrees.numerator) {
        arb_poly_divrem(quotient, last_p, last_p, e->p, z->prec);
        arb_poly_mul(quotient, quotient, e->q, z->prec);
        arb_poly_sub(last_q, last_q, quotient, z->prec);
        arb_poly_swap(last_p, e->p);
        arb_poly_swap(last_q, e->q);
        drop_leading_zeros(z, e->p);
    }
    normalise(e, terms, z);
    arb_poly_clear(last_p);
    arb_poly_clear(last_q);
    arb_poly_clear(quotient);
}
