/* Exact products with the gcds put off: each operand goes over one denominator, so a group of the
 * result is a sum of integer polynomial products that is reduced once. */
#include "expoly/rings/multiply_exact.h"

#include "expoly/groups.h"
#include "expoly/rings/exact_poly.h"

typedef struct {
    fmpz_poly_struct *numerators;
    fmpz_t denominator;
    slong count;
} integer_form;

static void common_denominator_init(fmpz_t out, const expoly_group *groups, slong count)
{
    fmpz_init_set_ui(out, 1);
    for (slong i = 0; i < count; i++)
        fmpz_lcm(out, out, rationals_of(&groups[i].poly)->den);
}

/* Denominators share much, so their gcds are short. One with a numerator is long, and is put off.
 */
void sum_exact_constants(ring_poly *out, const expoly_group *groups, slong count)
{
    fmpq_t sum;
    fmpz_t cofactor;
    fmpz_init(fmpq_numref(sum));
    common_denominator_init(fmpq_denref(sum), groups, count);
    fmpz_init(cofactor);
    for (slong i = 0; i < count; i++) {
        const fmpq_poly_struct *p = rationals_of(&groups[i].poly);
        fmpz_divexact(cofactor, fmpq_denref(sum), p->den);
        if (p->length > 0)
            fmpz_addmul(fmpq_numref(sum), p->coeffs, cofactor);
    }
    fmpq_canonicalise(sum);
    fmpq_poly_set_fmpq(rationals_in(out), sum);
    fmpz_clear(cofactor);
    fmpq_clear(sum);
}

slong common_denominator_bits(const expoly *e)
{
    fmpz_t denominator;
    common_denominator_init(denominator, e->groups, e->count);
    slong excess = 0;
    for (slong i = 0; i < e->count; i++) {
        const fmpq_poly_struct *p = rationals_of(&e->groups[i].poly);
        const slong numerator_bits = _fmpz_vec_max_bits(p->coeffs, p->length);
        excess = FLINT_MAX(excess, FLINT_ABS(numerator_bits) - (slong)fmpz_bits(p->den));
    }
    const slong bits = (slong)fmpz_bits(denominator) + excess;
    fmpz_clear(denominator);
    return bits;
}

static void integer_form_init(integer_form *form, const expoly *e)
{
    fmpz_t cofactor;
    fmpz_init(cofactor);
    common_denominator_init(form->denominator, e->groups, e->count);
    form->count = e->count;
    form->numerators = NEW(fmpz_poly_struct, e->count);
    for (slong i = 0; i < e->count; i++) {
        const fmpq_poly_struct *p = rationals_of(&e->groups[i].poly);
        fmpz_poly_init(form->numerators + i);
        fmpq_poly_get_numerator(form->numerators + i, p);
        fmpz_divexact(cofactor, form->denominator, p->den);
        fmpz_poly_scalar_mul_fmpz(form->numerators + i, form->numerators + i, cofactor);
    }
    fmpz_clear(cofactor);
}

static void integer_form_clear(integer_form *form)
{
    for (slong i = 0; i < form->count; i++)
        fmpz_poly_clear(form->numerators + i);
    flint_free(form->numerators);
    fmpz_clear(form->denominator);
}

typedef struct {
    parallel_loop loop;
    const product_plan *plan;
    integer_form left, right;
    fmpz_t denominator;
} exact_product;

static void add_product(fmpz *sum, const fmpz_poly_t a, const fmpz_poly_t b)
{
    enum { SHORT_POLYNOMIAL = 7 }; /* below it FLINT too multiplies term by term */
    if (FLINT_MIN(a->length, b->length) < SHORT_POLYNOMIAL) {
        for (slong i = 0; i < a->length; i++)
            _fmpz_vec_scalar_addmul_fmpz(sum + i, b->coeffs, b->length, a->coeffs + i);
        return;
    }
    fmpz_poly_t term;
    fmpz_poly_init(term);
    fmpz_poly_mul(term, a, b);
    _fmpz_vec_add(sum, sum, term->coeffs, term->length);
    fmpz_poly_clear(term);
}

static void multiply_group(parallel_loop *loop, slong k)
{
    const exact_product *product = (const exact_product *)loop;
    const product_plan *plan = product->plan;
    fmpq_poly_struct *out = rationals_in(&plan->out.groups[k].poly);
    fmpq_poly_fit_length(out, plan->lengths[k]);
    _fmpq_poly_set_length(out, plan->lengths[k]);
    for (slong p = plan->starts[k]; p < plan->starts[k + 1]; p++)
        add_product(out->coeffs, product->left.numerators + plan->pairs[p].left,
                    product->right.numerators + plan->pairs[p].right);
    fmpz_set(out->den, product->denominator);
    fmpq_poly_canonicalise(out);
}

bool multiply_exact(const product_plan *plan, const expoly_ctx *ctx)
{
    exact_product product = {.loop.run = multiply_group, .plan = plan};
    integer_form_init(&product.left, plan->left);
    integer_form_init(&product.right, plan->right);
    fmpz_mul(product.denominator, product.left.denominator, product.right.denominator);
    const bool ok = product_run(&product.loop, plan, ctx);
    fmpz_clear(product.denominator);
    integer_form_clear(&product.left);
    integer_form_clear(&product.right);
    return ok;
}
