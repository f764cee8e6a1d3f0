#include "expoly/rate.h"

static const fmpz_poly_struct *vector_of(const rate *r)
{
    static const fmpz_poly_struct zero = {0};
    return r->irrational != NULL ? r->irrational : &zero;
}

static fmpz_poly_struct *open_vector(rate *r)
{
    if (r->irrational == NULL) {
        r->irrational = NEW(fmpz_poly_struct, 1);
        fmpz_poly_init(r->irrational);
    }
    return r->irrational;
}

void rate_drop_irrational(rate *r)
{
    fmpz_poly_clear(r->irrational);
    flint_free(r->irrational);
    r->irrational = NULL;
}

static void drop_if_zero(rate *r)
{
    if (fmpz_poly_is_zero(r->irrational))
        rate_drop_irrational(r);
}

void rate_add_irrational(rate *out, const rate *a, const rate *b)
{
    fmpz_poly_struct *sum = open_vector(out);
    fmpz_poly_add(sum, vector_of(a), vector_of(b));
    drop_if_zero(out);
}

int rate_compare_irrational(const rate *a, const rate *b)
{
    const fmpz zero = 0;
    const fmpz_poly_struct *x = vector_of(a);
    const fmpz_poly_struct *y = vector_of(b);
    int order = 0;
    for (slong k = 0; order == 0 && k < FLINT_MAX(x->length, y->length); k++)
        order =
            fmpz_cmp(k < y->length ? y->coeffs + k : &zero, k < x->length ? x->coeffs + k : &zero);
    return order;
}

uint64_t rate_hash_irrational(uint64_t hash, const rate *r)
{
    const fmpz_poly_struct *x = vector_of(r);
    for (slong k = 0; k < x->length; k++)
        hash = hash_fmpz(hash, x->coeffs + k);
    return hash;
}

void rate_set_rational(rate *out, const fmpq_t value, const rate_basis *basis)
{
    rate_clear(out);
    fmpz_divexact(&out->rational, basis->unit, fmpq_denref(value));
    fmpz_mul(&out->rational, &out->rational, fmpq_numref(value));
}

void rate_set_generator(rate *out, slong index, const fmpq_t multiple, const rate_basis *basis)
{
    rate_set_rational(out, multiple, basis);
    fmpz_poly_set_coeff_fmpz(open_vector(out), index, &out->rational);
    fmpz_zero(&out->rational);
    drop_if_zero(out);
}

void rate_neg(rate *out, const rate *r)
{
    rate_set(out, r);
    fmpz_neg(&out->rational, &out->rational);
    if (out->irrational != NULL)
        fmpz_poly_neg(out->irrational, out->irrational);
}

void rate_rational_part(fmpq_t out, const rate *r, const rate_basis *basis)
{
    fmpq_set_fmpz_frac(out, &r->rational, basis->unit);
}

void exponent_rational_part_at(fmpq_t out, const term_exponent *x, const fmpq_t t,
                               const rate_basis *basis)
{
    fmpq_mul_fmpz(out, t, &x->growth.rational);
    fmpq_add_fmpz(out, out, &x->shift.rational);
    fmpq_div_fmpz(out, out, basis->unit);
}

void rate_enclose(acb_t out, const rate *r, const rate_basis *basis, slong prec)
{
    const fmpz_poly_struct *x = vector_of(r);
    acb_t generator;
    acb_init(generator);
    acb_set_fmpz(out, &r->rational);
    for (slong k = 0; k < x->length; k++) {
        basis->generators[k]->enclose(generator, basis->generators[k], prec);
        acb_addmul_fmpz(out, generator, x->coeffs + k, prec);
    }
    acb_div_fmpz(out, out, basis->unit, prec);
    acb_clear(generator);
}

ulong rate_residue_in_units(const rate *r, const rate_basis *basis, nmod_t field)
{
    const fmpz_poly_struct *x = vector_of(r);
    ulong sum = fmpz_fdiv_ui(&r->rational, field.n);
    for (slong k = 0; k < x->length; k++) {
        const ulong generator = basis->generators[k]->residue(basis->generators[k], field);
        sum =
            nmod_add(sum, nmod_mul(generator, fmpz_fdiv_ui(x->coeffs + k, field.n), field), field);
    }
    return sum;
}
