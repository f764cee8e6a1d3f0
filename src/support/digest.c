#include "support/digest.h"

#include "support/memory.h"

static const uint64_t START[8] = {0x6A09E667F3BCC908, 0xBB67AE8584CAA73B, 0x3C6EF372FE94F82B,
                                  0xA54FF53A5F1D36F1, 0x510E527FADE682D1, 0x9B05688C2B3E6C1F,
                                  0x1F83D9ABFB41BD6B, 0x5BE0CD19137E2179};

/* The order in which each round takes the words of a block, a hexadecimal digit for each. */
static const uint64_t ORDERS[12] = {0x0123456789ABCDEF, 0xEA489FD61C02B753, 0xB8C052FDAE367194,
                                    0x7931DCBE265A40F8, 0x905724AFE1BC683D, 0x2C6A0B834D75FE19,
                                    0xC51FED4A0763928B, 0xDB7EC13950F4862A, 0x6FE9B308C2D714A5,
                                    0xA2847615FB9E3CD0, 0x0123456789ABCDEF, 0xEA489FD61C02B753};

static uint64_t rotate(uint64_t word, int bits)
{
    return word >> bits | word << (64 - bits);
}

static void compress(digest *d, bool last)
{
    uint64_t v[16];
    memcpy(v, d->state, sizeof d->state);
    memcpy(v + 8, START, sizeof START);
    v[12] ^= d->words * sizeof(uint64_t);
    v[14] = last ? ~v[14] : v[14];
    for (slong round = 0; round < COUNT_OF(ORDERS); round++)
        for (int half = 0; half < DIGEST_BLOCK_WORDS; half++) {
            const int column = half / 2 % 4;
            const int slant = half / 8; /* four columns, then four diagonals */
            uint64_t *second = v + 4 + (column + slant) % 4;
            uint64_t *third = v + 8 + (column + 2 * slant) % 4;
            uint64_t *fourth = v + 12 + (column + 3 * slant) % 4;
            v[column] += *second + d->block[ORDERS[round] >> (60 - 4 * half) & 15];
            *fourth = rotate(*fourth ^ v[column], half % 2 == 0 ? 32 : 16);
            *third += *fourth;
            *second = rotate(*second ^ *third, half % 2 == 0 ? 24 : 63);
        }
    for (int i = 0; i < 8; i++)
        d->state[i] ^= v[i] ^ v[i + 8];
    memset(d->block, 0, sizeof d->block);
}

void digest_init(digest *d)
{
    enum { NO_KEY_AND_8_BYTES = 0x01010008 };
    *d = (digest){.words = 0};
    memcpy(d->state, START, sizeof START);
    d->state[0] ^= NO_KEY_AND_8_BYTES;
}

void digest_add(digest *d, uint64_t word)
{
    if (d->words > 0 && d->words % DIGEST_BLOCK_WORDS == 0)
        compress(d, false);
    d->block[d->words++ % DIGEST_BLOCK_WORDS] = word;
}

static void add_integer(digest *d, const fmpz_t integer)
{
    const slong size = (slong)fmpz_size(integer);
    digest_add(d, (uint64_t)(size * fmpz_sgn(integer)));
    for (slong i = 0; i < size; i++)
        digest_add(d, COEFF_IS_MPZ(*integer) ? mpz_getlimbn(COEFF_TO_PTR(*integer), i)
                                             : (ulong)FLINT_ABS(*integer));
}

void digest_add_rational(digest *d, const fmpq_t value)
{
    add_integer(d, fmpq_numref(value));
    add_integer(d, fmpq_denref(value));
}

uint64_t digest_finish(digest *d)
{
    compress(d, true);
    return d->state[0];
}
