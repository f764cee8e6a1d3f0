/* (a + ib)(c + id) = (ac + (-b)d) + i(ad + bc), so a plan of complex products is a plan of real
 * ones, on the parts a, b, -b and c, d. */
#include "expoly/rings/multiply_complex.h"

#include "expoly/rings/complex.h"

enum { MINUS_IMAGINARY = IMAGINARY + 1, LEFT_PARTS, RIGHT_PARTS = MINUS_IMAGINARY };

/* For each part of a product, the parts of the two pairs that it sums. */
static const group_pair SUMMANDS[2][2] = {{{REAL, REAL}, {MINUS_IMAGINARY, IMAGINARY}},
                                          {{REAL, IMAGINARY}, {IMAGINARY, REAL}}};

/* Part p of group g is group g * parts + p. Only the negated ones are no shallow copies. */
static expoly parts_of(const expoly *e, slong parts, const expoly_ctx *real)
{
    const expoly list = expoly_blank(e->count * parts, real);
    for (slong g = 0; g < e->count; g++) {
        expoly_group *out = list.groups + g * parts;
        for (int p = REAL; p <= IMAGINARY; p++) {
            const ring_poly *part = complex_part(&e->groups[g].poly, p);
            if (part != NULL)
                out[p].poly = *part;
        }
        if (parts == LEFT_PARTS && real->ring->length(&out[IMAGINARY].poly) > 0)
            real->ring->negate(&out[MINUS_IMAGINARY].poly, &out[IMAGINARY].poly, real);
    }
    return list;
}

static void parts_clear(expoly *list, slong parts, const expoly_ctx *real)
{
    for (slong g = MINUS_IMAGINARY; parts == LEFT_PARTS && g < list->count; g += parts)
        real->ring->clear(&list->groups[g].poly);
    flint_free(list->groups);
}

/* Sets the pairs of group `target` of the real plan, and leaves out those with a factor 0. */
static void plan_part(product_plan *real_plan, slong target, const product_plan *plan,
                      const expoly_ctx *real)
{
    const slong group = target / 2;
    slong next = real_plan->starts[target];
    for (slong p = 2 * plan->starts[group]; p < 2 * plan->starts[group + 1]; p++) {
        const group_pair parts = SUMMANDS[target % 2][p % 2];
        const group_pair pair = {plan->pairs[p / 2].left * LEFT_PARTS + parts.left,
                                 plan->pairs[p / 2].right * RIGHT_PARTS + parts.right};
        const slong left = real->ring->length(&real_plan->left->groups[pair.left].poly);
        const slong right = real->ring->length(&real_plan->right->groups[pair.right].poly);
        if (left == 0 || right == 0)
            continue;
        real_plan->pairs[next++] = pair;
        real_plan->lengths[target] = FLINT_MAX(real_plan->lengths[target], left + right - 1);
    }
    real_plan->starts[target + 1] = next;
}

bool multiply_complex(const product_plan *plan, const expoly_ctx *ctx)
{
    const slong targets = 2 * plan->out.count;
    const slong pairs = 4 * plan->starts[plan->out.count];
    if (!job_allow_bytes(ctx->job, (double)pairs * sizeof(group_pair), "the formula"))
        return false;
    expoly_ctx real = *ctx;
    real.ring = ctx->ring->real_ring;
    expoly left = parts_of(plan->left, LEFT_PARTS, &real);
    expoly right = parts_of(plan->right, RIGHT_PARTS, &real);
    product_plan real_plan = {.left = &left,
                              .right = &right,
                              .out = expoly_blank(targets, &real),
                              .pairs = NEW(group_pair, pairs),
                              .starts = NEW(slong, targets + 1),
                              .lengths = NEW(slong, targets),
                              .work = plan->work};
    for (slong target = 0; target < targets; target++)
        plan_part(&real_plan, target, plan, &real);
    const bool ok = real.ring->multiply(&real_plan, &real);
    for (slong g = 0; g < plan->out.count; g++)
        complex_adopt_parts(&plan->out.groups[g].poly, &real_plan.out.groups[2 * g].poly,
                            &real_plan.out.groups[2 * g + 1].poly, ctx);
    flint_free(real_plan.out.groups);
    flint_free(real_plan.pairs);
    flint_free(real_plan.starts);
    flint_free(real_plan.lengths);
    parts_clear(&left, LEFT_PARTS, &real);
    parts_clear(&right, RIGHT_PARTS, &real);
    return ok;
}
