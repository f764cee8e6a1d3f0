/* BLAKE2b (RFC 7693) of a run of words, for choices that the author of a model must not steer.
 * hash_mix will not do for those, since it can be run backwards. */
#ifndef SUPPORT_DIGEST_H
#define SUPPORT_DIGEST_H

#include "support/flint_compat.h"

enum { DIGEST_BLOCK_WORDS = 16 }; /* fixed by BLAKE2b */

typedef struct {
    uint64_t state[8], block[DIGEST_BLOCK_WORDS];
    uint64_t words;
} digest;

void digest_init(digest *d);
void digest_add(digest *d, uint64_t word);
void digest_add_rational(digest *d, const fmpq_t value);
/* The digest of 8 bytes. Add nothing after this. */
uint64_t digest_finish(digest *d);

#endif
