/* A growing string. A zeroed `text` is empty and ready. */
#ifndef SUPPORT_TEXT_H
#define SUPPORT_TEXT_H

#include "support/memory.h"

#include <stdarg.h>

#define PRINTF_LIKE(format_index)                                                                  \
    __attribute__((format(printf, (format_index), (format_index) + 1)))

typedef struct {
    char *bytes;
    slong length, capacity;
} text;

void text_clear(text *t);
void text_truncate(text *t, slong length);
const char *text_string(const text *t);
/* Hands the string to the caller, who frees it with flint_free, and leaves `t` empty. */
char *text_release(text *t);

/* Returns room for `count` more bytes and a terminator; the length stays as it is. */
char *text_room(text *t, slong count);
void text_append(text *t, const char *bytes, slong count);
void text_add(text *t, const char *string);
static inline void text_add_byte(text *t, char byte)
{
    char *end = t->length + 1 < t->capacity ? t->bytes + t->length : text_room(t, 1);
    end[0] = byte;
    end[1] = '\0';
    t->length++;
}
void text_repeat(text *t, char byte, slong count);
/* No floating-point conversions here: they follow the locale. Use support/decimal.h. */
void text_format(text *t, const char *format, ...) PRINTF_LIKE(2);
void text_vformat(text *t, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
/* Writes `value` so that it ends at `end`, and may put a 0 before it. Returns its start. */
char *write_backwards(char *end, ulong value);
void text_add_fmpz(text *t, const fmpz_t integer);

#endif
