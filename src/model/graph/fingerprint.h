/* Primes for tests modulo a prime, which no author of a model can know before writing it. */
#ifndef MODEL_GRAPH_FINGERPRINT_H
#define MODEL_GRAPH_FINGERPRINT_H

#include "model/graph/system.h"
#include "support/digest.h"

/* Adds every operation, constant and initial value, and t0. */
void digest_add_system(digest *d, const ode_system *system);
/* A prime of `bits` bits, chosen by the seed, that divides no numerator or denominator in `g`. */
ulong graph_draw_prime(const graph *g, uint64_t seed, int bits);

#endif
