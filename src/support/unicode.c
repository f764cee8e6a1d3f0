#include "support/unicode.h"

static bool is_continuation(char byte)
{
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

int utf8_decode(uint32_t *character, const char *bytes)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint32_t lead = (unsigned char)bytes[0];
    *character = lead;
    if (lead < 0x80)
        return 1;
    if (lead < 0xC0 || lead > 0xF4)
        return 0;
    const int length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    uint32_t value = lead & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if (!is_continuation(bytes[i]))
            return 0;
        value = value << 6 | ((unsigned char)bytes[i] & 0x3FU);
    }
    if (value < smallest[length] || value > 0x10FFFF || (value >= 0xD800 && value < 0xE000))
        return 0;
    *character = value;
    return length;
}

void utf8_append(text *out, uint32_t character)
{
    static const uint32_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    const int length = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
    char bytes[4];
    for (int i = length - 1; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80U | (character & 0x3FU));
    bytes[0] = (char)(lead[length] | character);
    text_append(out, bytes, length);
}

slong utf8_width(const char *bytes, slong length)
{
    slong width = 0;
    for (slong i = 0; i < length; i++)
        width += !is_continuation(bytes[i]);
    return width;
}

void utf8_append_printable(text *out, const char *bytes, slong length)
{
    for (slong i = 0; i < length;) {
        uint32_t character;
        const int size = utf8_decode(&character, bytes + i);
        const bool control = character < ' ' || (character >= 0x7F && character < 0xA0);
        utf8_append(out, size == 0 ? '?' : control ? ' ' : character);
        i += FLINT_MAX(size, 1);
    }
}
