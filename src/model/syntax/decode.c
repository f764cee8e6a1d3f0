#include "model/syntax/decode.h"

#include "support/bounds.h"
#include "support/unicode.h"

typedef enum { BYTES, UTF16_LITTLE, UTF16_BIG } encoding;
enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, END_OF_DOS_FILE = 0x1A };

static encoding detect(const unsigned char *bytes, slong length)
{
    if (length < 2)
        return BYTES;
    if ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] != 0 && bytes[1] == 0))
        return UTF16_LITTLE;
    if ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (bytes[0] == 0 && bytes[1] != 0))
        return UTF16_BIG;
    return BYTES;
}

/* UTF-8 where it is well formed, else Windows-1252. */
static slong next_in_bytes(uint32_t *character, const char *bytes)
{
    static const uint16_t windows_1252[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    const int length = utf8_decode(character, bytes);
    if (length == 0 && *character < 0xA0)
        *character = windows_1252[*character - 0x80];
    return FLINT_MAX(length, 1);
}

static slong next_in_utf16(uint32_t *character, const unsigned char *bytes, encoding order)
{
    const int high = order == UTF16_LITTLE;
    const uint32_t first = (uint32_t)bytes[high] << 8 | bytes[1 - high];
    const uint32_t second = (uint32_t)bytes[2 + high] << 8 | bytes[3 - high];
    const bool pair = (first & 0xFC00U) == 0xD800 && (second & 0xFC00U) == 0xDC00;
    if (pair)
        *character = 0x10000 + ((first & 0x3FFU) << 10 | (second & 0x3FFU));
    else
        *character = (first & 0xF800U) == 0xD800 ? REPLACEMENT : first;
    return pair ? 4 : 2;
}

static bool ends_line(uint32_t character)
{
    return character == '\r' || character == 0x85 || character == 0x2028 || character == 0x2029;
}

bool source_decode(source_text *source, const char *name, const char *bytes, slong length, job *j)
{
    text printable_name = {0};
    utf8_append_printable(&printable_name, name, (slong)strlen(name));
    *source = (source_text){.name = text_release(&printable_name)};
    if (length > MAX_FILE_BYTES)
        return job_fail(j, VARIT_BAD_INPUT, "%s: the file is larger than the limit of 4 MiB",
                        source->name);
    /* Padded with zeros, so that a decoder may look past a last, cut character. */
    unsigned char *padded = memcpy(NEW(unsigned char, length + 4), bytes, (size_t)length);
    const encoding kind = detect(padded, length);
    uint32_t character = '\n';
    bool after_return = false;
    for (slong i = 0; i < length && character != 0;) {
        i += kind == BYTES ? next_in_bytes(&character, (const char *)padded + i)
                           : next_in_utf16(&character, padded + i, kind);
        const bool dropped = character == BYTE_ORDER_MARK || character == 0 ||
                             (character == '\n' && after_return) ||
                             (character == END_OF_DOS_FILE && i >= length);
        if (!dropped)
            utf8_append(&source->content, ends_line(character) ? '\n' : character);
        after_return = character == '\r';
    }
    flint_free(padded);
    if (character == 0)
        return job_fail(j, VARIT_BAD_INPUT,
                        "%s:%ld:1: this is not a text file that varit can read (it holds a zero "
                        "byte); save it as plain text in UTF-8",
                        source->name, source_line(source, source->content.length));
    return true;
}
