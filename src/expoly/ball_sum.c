#include "expoly/ball_sum.h"

void ball_sum_clear(ball_sum *sum)
{
    for (slong g = 0; g < sum->count; g++) {
        arb_clear(sum->groups[g].growth);
        arb_clear(sum->groups[g].frequency);
        arb_poly_clear(sum->groups[g].coefficients);
    }
    flint_free(sum->groups);
    *sum = (ball_sum){0};
}

ball_group *ball_sum_add_group(ball_sum *sum)
{
    RESERVE(sum->groups, sum->capacity, sum->count + 1);
    ball_group *group = sum->groups + sum->count++;
    arb_init(group->growth);
    arb_init(group->frequency);
    arb_poly_init(group->coefficients);
    group->wave = WAVE_NONE;
    return group;
}

void ball_sum_set(ball_sum *sum, const expoly *e, slong prec, const expoly_ctx *ctx)
{
    ball_sum_clear(sum);
    arb_t room;
    arb_init(room);
    for (slong g = 0; g < e->count; g++) {
        ball_group *group = ball_sum_add_group(sum);
        group->wave = expoly_wave(e, g, ctx);
        expoly_enclose_rates(group->growth, group->frequency, e, g, prec, ctx);
        for (slong k = expoly_group_length(e, g, ctx) - 1; k >= 0; k--)
            arb_poly_set_coeff_arb(group->coefficients, k,
                                   expoly_coefficient(room, e, g, k, prec, ctx));
    }
    arb_clear(room);
}

void ball_sum_enclose(arb_t out, arb_t slope, const ball_sum *sum, const arb_t time, slong prec)
{
    enum { VALUE, CHANGE, EXPONENTIAL, SINE, COSINE, BALLS };
    arb_ptr b = balls_new(BALLS);
    arb_zero(out);
    if (slope != NULL)
        arb_zero(slope);
    for (slong g = 0; g < sum->count; g++) {
        const ball_group *group = sum->groups + g;
        /* A sine follows its cosine. */
        if (g == 0 || !arb_equal(group->growth, group[-1].growth) ||
            !arb_equal(group->frequency, group[-1].frequency)) {
            arb_mul(b + VALUE, group->growth, time, prec);
            arb_exp(b + EXPONENTIAL, b + VALUE, prec);
            arb_mul(b + VALUE, group->frequency, time, prec);
            arb_sin_cos(b + SINE, b + COSINE, b + VALUE, prec);
        }
        const bool is_sine = group->wave == WAVE_SIN; /* with no wave, the cosine is 1 */
        arb_srcptr wave = b + (is_sine ? SINE : COSINE);
        arb_poly_evaluate_horner(b + VALUE, group->coefficients, time, prec);
        arb_mul(b + VALUE, b + VALUE, b + EXPONENTIAL, prec);
        arb_addmul(out, b + VALUE, wave, prec);
        if (slope == NULL)
            continue;
        arb_poly_evaluate2_horner(b + VALUE, b + CHANGE, group->coefficients, time, prec);
        arb_addmul(b + CHANGE, b + VALUE, group->growth, prec);
        arb_mul(b + CHANGE, b + CHANGE, wave, prec);
        arb_mul(b + VALUE, b + VALUE, group->frequency, prec);
        (is_sine ? arb_addmul : arb_submul)(b + CHANGE, b + VALUE, b + (is_sine ? COSINE : SINE),
                                            prec);
        arb_addmul(slope, b + CHANGE, b + EXPONENTIAL, prec);
    }
    balls_free(b, BALLS);
}
