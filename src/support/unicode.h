/* UTF-8, independent of the locale. */
#ifndef SUPPORT_UNICODE_H
#define SUPPORT_UNICODE_H

#include "support/text.h"

/* Decodes one character of a terminated string. Returns its length in bytes, or 0 if malformed. */
int utf8_decode(uint32_t *character, const char *bytes);
void utf8_append(text *out, uint32_t character);
/* The number of characters in the first `length` bytes. */
slong utf8_width(const char *bytes, slong length);
/* Appends with control characters and malformed bytes replaced, so the result stays on one line. */
void utf8_append_printable(text *out, const char *bytes, slong length);

static inline bool is_digit(uint32_t character)
{
    return character >= '0' && character <= '9';
}

static inline bool is_letter(uint32_t character)
{
    return (character | 0x20U) >= 'a' && (character | 0x20U) <= 'z';
}

static inline char lower_case(char byte)
{
    return (char)(byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte);
}

#endif
