/* From complex exponentials to sines and cosines.
 *
 * In a real function, c e^(iωt) comes with its conjugate, and the two are 2 Re(c) cos ωt -
 * 2 Im(c) sin ωt. The cosine's group keeps the rate iω, with ω > 0, and the sine's takes -iω. */
#include "expoly/rings/complex.h"

typedef struct {
    expoly_group group;
    double growth, frequency;
    rate upper; /* its rate, with a frequency that is not negative */
    wave_kind wave;
} sorted_group;

/* The doubles only make the order pleasant. The vectors make it total. */
static int compare_groups(const void *left, const void *right)
{
    const sorted_group *a = left;
    const sorted_group *b = right;
    if (a->growth != b->growth)
        return a->growth > b->growth ? -1 : 1;
    if (a->frequency != b->frequency)
        return a->frequency < b->frequency ? -1 : 1;
    const int order = rate_compare(&a->upper, &b->upper);
    return order != 0           ? order
           : a->wave != b->wave ? (int)a->wave - (int)b->wave
                                : rate_compare(&a->group.exponent.shift, &b->group.exponent.shift);
}

static void sort_for_printing(expoly *e, const expoly_ctx *ctx)
{
    sorted_group *list = NEW(sorted_group, e->count);
    for (slong g = 0; g < e->count; g++) {
        list[g] = (sorted_group){e->groups[g], expoly_growth(e, g, ctx),
                                 expoly_frequency(e, g, ctx), .wave = expoly_wave(e, g, ctx)};
        rate_set(&list[g].upper, &e->groups[g].exponent.growth);
        if (list[g].wave == WAVE_SIN)
            rate_conjugate(&list[g].upper);
    }
    qsort(list, (size_t)e->count, sizeof *list, compare_groups);
    for (slong g = 0; g < e->count; g++) {
        e->groups[g] = list[g].group;
        rate_clear(&list[g].upper);
    }
    flint_free(list);
}

/* `real` is the context with the real ring. */
static void fold_conjugates(expoly *e, const expoly_ctx *real)
{
    const coefficient_ring *ring = real->ring;
    const expoly folded = {NEW(expoly_group, 2 * e->count), 2 * e->count};
    for (slong g = 0; g < e->count; g++) {
        const wave_kind wave = expoly_wave(e, g, real);
        ring_poly parts[2];
        complex_take_parts(parts, &e->groups[g].poly, ring);
        for (int k = 0; k < 2; k++) {
            expoly_group *out = folded.groups + 2 * g + k;
            ring->init(&out->poly);
            if (wave == WAVE_COS)
                ring->add(&out->poly, parts + k, parts + k, real);
            else if (wave == WAVE_NONE && k == 0)
                ring->truncate(&out->poly, parts, WORD_MAX, real);
            ring->clear(parts + k);
            exponent_set(&out->exponent, &e->groups[g].exponent);
        }
        expoly_group *sine = folded.groups + 2 * g + 1;
        ring->negate(&sine->poly, &sine->poly, real);
        rate_conjugate(&sine->exponent.growth);
        exponent_clear(&e->groups[g].exponent);
    }
    e->count = 0;
    expoly_adopt(e, folded, real);
}

void expoly_make_real(expoly *list, slong count, expoly_ctx *ctx)
{
    const bool is_complex = ctx->ring->real_ring != NULL;
    if (is_complex)
        ctx->ring = ctx->ring->real_ring;
    for (slong i = 0; i < count && (is_complex || ctx->basis.count > 0); i++) {
        if (is_complex)
            fold_conjugates(list + i, ctx);
        sort_for_printing(list + i, ctx);
    }
}
