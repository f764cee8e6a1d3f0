#include "expoly/rings/ball_poly.h"

void ball_poly_clear(ring_poly *p)
{
    balls_free(balls_of(p).balls, balls_of(p).length);
    flint_free(balls_of(p).residues);
}

ball_poly ball_poly_blank(slong length, const expoly_ctx *ctx)
{
    return (ball_poly){ctx->prec > 0 ? balls_new(length) : NULL, NEW(ulong, length), length};
}

void ball_poly_adopt(ring_poly *out, ball_poly fresh)
{
    slong length = 0;
    for (slong k = 0; k < fresh.length; k++) {
        if (fresh.balls != NULL && fresh.residues[k] == 0 && arb_contains_zero(fresh.balls + k)) {
            arb_clear(fresh.balls + k); /* frees its limbs, as it may now lie past the length */
            arb_init(fresh.balls + k);
        }
        if (fresh.residues[k] != 0 || (fresh.balls != NULL && !arb_is_zero(fresh.balls + k)))
            length = k + 1;
    }
    ball_poly_clear(out);
    *(ball_poly *)out = (ball_poly){fresh.balls, fresh.residues, length};
}
