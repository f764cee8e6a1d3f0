/* A hash table of indices into an array that the caller owns and compares.
 * A zeroed table is empty and ready. */
#ifndef SUPPORT_INDEX_TABLE_H
#define SUPPORT_INDEX_TABLE_H

#include "support/memory.h"

typedef struct {
    uint32_t hash;
    int32_t index_plus_one;
} index_slot;

typedef struct {
    index_slot *slots;
    slong count, capacity;
} index_table;

typedef struct {
    uint32_t hash, position;
} index_probe;

void index_table_clear(index_table *table);
void index_table_insert(index_table *table, uint64_t hash, slong index);

static inline uint64_t hash_mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * UINT64_C(0x9E3779B97F4A7C15);
    hash = (hash ^ (hash >> 32)) * UINT64_C(0xD6E8FEB86659FD93);
    return hash ^ (hash >> 32);
}

static inline uint64_t hash_fmpz(uint64_t hash, const fmpz_t integer)
{
    const ulong word =
        COEFF_IS_MPZ(*integer) ? fmpz_fdiv_ui(integer, UWORD(0x3A5C96D1F0E7B483)) : (ulong)*integer;
    return hash_mix(hash + 1, word);
}

static inline index_probe index_table_probe(uint64_t hash)
{
    return (index_probe){(uint32_t)hash, (uint32_t)hash};
}

/* The next index that was stored with the probe's hash, or -1. */
static inline slong index_table_next(const index_table *table, index_probe *probe)
{
    while (table->capacity > 0) {
        const index_slot slot = table->slots[probe->position++ & (table->capacity - 1)];
        if (slot.index_plus_one == 0 || slot.hash == probe->hash)
            return slot.index_plus_one - 1;
    }
    return -1;
}

#endif
