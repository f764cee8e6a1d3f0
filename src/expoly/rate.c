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

/* The place in the vector of a coordinate of the real or the imaginary part; -1 for `rational`. */
static slong place_of(slong coordinate, bool imaginary)
{
    return 2 * coordinate - !imaginary;
}

static void set_place(rate *out, slong place, const fmpz_t value)
{
    if (place < 0)
        fmpz_set(&out->rational, value);
    else if (!fmpz_is_zero(value))
        fmpz_poly_set_coeff_fmpz(open_vector(out), place, value);
}

void rate_set_coordinates(rate *out, const fmpq_poly_t real, const fmpq_poly_t imaginary,
                          const rate_basis *basis)
{
    rate_clear(out);
    fmpz_t units;
    fmpz_init(units);
    for (int is_imaginary = 0; is_imaginary < 2; is_imaginary++) {
        const fmpq_poly_struct *part = is_imaginary ? imaginary : real;
        for (slong k = 0; k < part->length; k++) {
            fmpz_divexact(units, basis->unit, part->den);
            fmpz_mul(units, units, part->coeffs + k);
            set_place(out, place_of(k, is_imaginary), units);
        }
    }
    fmpz_clear(units);
}

void rate_set_imaginary_unit(rate *out, const rate_basis *basis)
{
    rate_clear(out);
    set_place(out, place_of(0, true), basis->unit);
}

void rate_split(rate *real, rate *imaginary, const rate *r)
{
    rate_clear(real);
    rate_clear(imaginary);
    fmpz_set(&real->rational, &r->rational);
    const fmpz_poly_struct *x = vector_of(r);
    for (slong k = 0; k < x->length; k++)
        set_place(k % 2 == 0 ? imaginary : real, place_of((k + 1) / 2, false), x->coeffs + k);
}

void rate_conjugate(rate *r)
{
    for (slong k = 0; k < vector_of(r)->length; k += 2)
        fmpz_neg(r->irrational->coeffs + k, r->irrational->coeffs + k);
}

void rate_neg(rate *out, const rate *r)
{
    rate_set(out, r);
    fmpz_neg(&out->rational, &out->rational);
    if (out->irrational != NULL)
        fmpz_poly_neg(out->irrational, out->irrational);
}

const fmpz *rate_coordinate(const rate *r, slong generator)
{
    static const fmpz zero = 0;
    const slong place = place_of(generator + 1, false);
    return place < vector_of(r)->length ? vector_of(r)->coeffs + place : &zero;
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

void rate_enclose(arb_t out, const rate *r, const rate_basis *basis, slong prec)
{
    const fmpz_poly_struct *x = vector_of(r);
    arb_t value;
    arb_init(value);
    arb_set_fmpz(out, &r->rational);
    for (slong k = 1; k < x->length; k += 2) {
        if (fmpz_is_zero(x->coeffs + k))
            continue;
        basis->generators[k / 2]->enclose(value, basis->generators[k / 2], prec);
        arb_addmul_fmpz(out, value, x->coeffs + k, prec);
    }
    arb_div_fmpz(out, out, basis->unit, prec);
    arb_clear(value);
}

void rate_evaluate(arb_t out, const rate *r, const rate_basis *basis, slong bits)
{
    /* The first try covers coordinates that do not cancel; the last caps the loop. */
    enum { FIRST_GUARD_BITS = 16, MOST_CANCELLED_BITS = 1 << 20 };
    for (slong extra = FIRST_GUARD_BITS; extra <= MOST_CANCELLED_BITS; extra *= 2) {
        rate_enclose(out, r, basis, bits + extra);
        if (arb_rel_accuracy_bits(out) >= bits)
            return;
    }
}

ulong rate_residue_in_units(const rate *r, const rate_basis *basis, nmod_t field)
{
    const fmpz_poly_struct *x = vector_of(r);
    ulong sum = fmpz_fdiv_ui(&r->rational, field.n);
    for (slong k = 1; k < x->length; k += 2) {
        const ulong value = basis->generators[k / 2]->residue(basis->generators[k / 2], field);
        sum = nmod_add(sum, nmod_mul(value, fmpz_fdiv_ui(x->coeffs + k, field.n), field), field);
    }
    return sum;
}
