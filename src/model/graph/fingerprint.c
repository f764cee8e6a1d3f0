#include "model/graph/fingerprint.h"

void digest_add_system(digest *d, const ode_system *system)
{
    const graph *g = &system->graph;
    digest_add(d, (uint64_t)g->count);
    for (const node *n = g->nodes; n < g->nodes + g->count; n++) {
        digest_add(d, (uint64_t)n->op << 32 | (uint32_t)n->arg[0]);
        digest_add(d, (uint64_t)n->arg[1] << 32 | (uint32_t)n->arg[2]);
    }
    for (slong i = 0; i < g->rational_count; i++)
        digest_add_rational(d, g->rationals + i);
    for (slong i = 0; i < system->count; i++)
        digest_add(d, (uint64_t)system->rhs[i] << 32 | (uint32_t)system->initial[i]);
    digest_add_rational(d, system->t0);
}

static bool divides_a_constant(ulong prime, const graph *g)
{
    for (const fmpq *c = g->rationals; c < g->rationals + g->rational_count; c++)
        if (!fmpq_is_zero(c) &&
            (fmpz_fdiv_ui(fmpq_numref(c), prime) == 0 || fmpz_fdiv_ui(fmpq_denref(c), prime) == 0))
            return true;
    return false;
}

ulong graph_draw_prime(const graph *g, uint64_t seed, int bits)
{
    for (uint64_t draw = 0;; draw++) {
        const ulong odd = hash_mix(seed, draw) >> (FLINT_BITS - bits) | UWORD(1) << (bits - 1) | 1;
        if (n_is_prime(odd) && !divides_a_constant(odd, g))
            return odd;
    }
}
