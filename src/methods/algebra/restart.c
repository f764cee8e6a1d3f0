#include "methods/algebra/restart.h"

#include "methods/algebra/piece.h"
#include "support/rational.h"

#include <math.h>

/* A constant that is as near to the value as the ball's midpoint is. It is sinh of a rational, so
 * that no rate passes for exact, and no relation holds among the rates by an accident of rounding.
 */
static node_id generic_point(graph *g, const arb_t value, slong prec)
{
    arb_t point;
    fmpq_t rational;
    arb_init(point);
    fmpq_init(rational);
    arb_get_mid_arb(point, value);
    arb_asinh(point, point, prec + FLINT_BITS);
    arf_get_fmpq(rational, arb_midref(point));
    const node_id id = graph_unary(g, OP_SINH, graph_rational(g, rational));
    fmpq_clear(rational);
    arb_clear(point);
    return id;
}

void recipe_enter_stage(recipe *r, const form_request *asked)
{
    const problem *s = r->problem;
    if (!method_has_matrix(r->method) || (asked->start == NULL && !r->has_anchor))
        return;
    if (r->has_anchor)
        anchor_clear(&r->anchor);
    r->has_anchor = asked->start != NULL;
    if (r->has_anchor) {
        anchor_init(&r->anchor, &s->model->system);
        r->anchor.time = graph_rational(&r->anchor.graph, asked->start);
        for (slong i = 0; i < s->states; i++)
            if (!s->stationary[i] || guess_is_given(&s->guess))
                r->anchor.states[i] =
                    generic_point(&r->anchor.graph, asked->start_values + i, asked->prec);
    }
    if (r->has_recurrence)
        recurrence_clear(&r->recurrence);
    r->has_recurrence = false;
    if (r->has_switched) {
        system_clear(&r->switched);
        r->has_switched = false;
        recipe_has_switches(r);
    }
}

/* `rates` has the growth and the frequency of each group, by falling growth. */
static bool has_close_pair(arb_srcptr rates, slong count, const mag_t least_gap, slong prec)
{
    arb_ptr gaps = balls_new(2);
    bool found = false;
    for (slong i = 0; !found && i < count; i++)
        for (slong k = i + 1; !found && k < count; k++) {
            for (int part = 0; part < 2; part++)
                arb_sub(gaps + part, rates + 2 * i + part, rates + 2 * k + part, prec);
            if (arf_cmpabs_mag(arb_midref(gaps), least_gap) > 0)
                break;
            found = arf_cmpabs_mag(arb_midref(gaps + 1), least_gap) <= 0;
        }
    balls_free(gaps, 2);
    return found;
}

bool recipe_blurs_rates(const recipe *r, const closed_form *form)
{
    /* A double root moves by the square root of a rounding, and a triple one by the cube root. */
    enum { SHARE_OF_BITS = 4 };
    if (!r->has_anchor)
        return false;
    const expoly_ctx *ctx = &form->ctx;
    const problem *s = r->problem;
    mag_t least_gap;
    mag_init(least_gap);
    bool found = false;
    for (const expoly *e = form->states; !found && e < form->states + form->count; e++) {
        arb_ptr rates = balls_new(2 * e->count);
        double scale = 1 / fabs(rational_to_double(s->model->end) - rational_to_double(s->t0));
        slong count = 0;
        for (slong group = 0; group < e->count; group++) {
            arb_ptr pair = rates + 2 * count;
            expoly_enclose_rates(pair, pair + 1, e, group, ctx->prec, ctx);
            scale =
                fmax(scale, hypot(expoly_growth(e, group, ctx), expoly_frequency(e, group, ctx)));
            /* A sine and a cosine of one rate count once. */
            count += count == 0 || !arb_equal(pair, pair - 2) || !arb_equal(pair + 1, pair - 1) ||
                     expoly_wave(e, group, ctx) == expoly_wave(e, group - 1, ctx);
        }
        mag_set_d(least_gap, scale);
        mag_mul_2exp_si(least_gap, least_gap, -ctx->prec / SHARE_OF_BITS);
        found = has_close_pair(rates, count, least_gap, ctx->prec);
        for (slong k = 0; k < count; k++) /* a wave has its conjugate for a neighbour */
            found = found || (!arb_is_zero(rates + 2 * k + 1) &&
                              arf_cmpabs_mag(arb_midref(rates + 2 * k + 1), least_gap) <= 0);
        balls_free(rates, 2 * e->count);
    }
    mag_clear(least_gap);
    return found;
}
