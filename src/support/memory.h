/* Allocation on FLINT's allocator. Callers check sizes against the limits first. */
#ifndef SUPPORT_MEMORY_H
#define SUPPORT_MEMORY_H

#include "support/flint_compat.h"

#include <string.h>

#define COUNT_OF(array) ((slong)(sizeof(array) / sizeof((array)[0])))

/* A zeroed array, never NULL. */
#define NEW(type, count) ((type *)flint_calloc((size_t)FLINT_MAX((count), 1), sizeof(type)))

/* Makes room for `needed` elements; new ones are not initialised. */
#define RESERVE(array, capacity, needed)                                                           \
    ((array) = reserve_elements((array), &(capacity), (needed), sizeof(*(array))))

static inline void *reserve_elements(void *array, slong *capacity, slong needed, size_t size)
{
    if (needed <= *capacity && array != NULL)
        return array;
    *capacity = FLINT_MAX(needed + 4, 2 * *capacity);
    return flint_realloc(array, (size_t)*capacity * size);
}

/* Never empty, since some FLINT versions take a zero-sized allocation for a failed one. */
static inline arb_ptr balls_new(slong count)
{
    return _arb_vec_init(FLINT_MAX(count, 1));
}

static inline void balls_free(arb_ptr balls, slong count)
{
    if (balls != NULL)
        _arb_vec_clear(balls, FLINT_MAX(count, 1));
}

static inline fmpq *rationals_new(slong count)
{
    return _fmpq_vec_init(FLINT_MAX(count, 1));
}

static inline void rationals_free(fmpq *rationals, slong count)
{
    if (rationals != NULL)
        _fmpq_vec_clear(rationals, FLINT_MAX(count, 1));
}

static inline char *string_copy_prefix(const char *string, size_t length)
{
    char *copy = NEW(char, length + 1);
    memcpy(copy, string, length);
    return copy;
}

static inline char *string_copy(const char *string)
{
    return string_copy_prefix(string, strlen(string));
}

#endif
