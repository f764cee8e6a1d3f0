#include "model/syntax/letters.h"

#include "support/unicode.h"

/* In Unicode's order, which has the final sigma before the usual one. */
static const char *const GREEK[] = {
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};
enum { CAPITAL_ALPHA = 0x391, SMALL_ALPHA = 0x3B1 };

/* Maps variant forms, and the italic letters that PDF files hold, to the plain letter. */
static uint32_t plain_letter(uint32_t c)
{
    static const uint32_t variants[][2] = {
        {0xB5, 0x3BC},    {0x3D1, 0x3B8},   {0x3D5, 0x3C6}, {0x3F1, 0x3C1},   {0x3F5, 0x3B5},
        {0x2126, 0x3A9},  {0x2206, 0x394},  {0x210E, 'h'},  {0x1D716, 0x3B5}, {0x1D717, 0x3B8},
        {0x1D719, 0x3C6}, {0x1D71A, 0x3C1}, {0x25B, 0x3B5}};
    for (slong i = 0; i < COUNT_OF(variants); i++)
        if (c == variants[i][0])
            return variants[i][1];
    if (c >= 0x1D434 && c <= 0x1D467)
        return c < 0x1D44E ? 'A' + (c - 0x1D434) : 'a' + (c - 0x1D44E);
    if (c >= 0x1D6E2 && c <= 0x1D6FA)
        return CAPITAL_ALPHA + (c - 0x1D6E2);
    if (c >= 0x1D6FC && c <= 0x1D714)
        return SMALL_ALPHA + (c - 0x1D6FC);
    return c;
}

static char subscript_letter(uint32_t c)
{
    static const char block[] = "aeox\0hklmnpst"; /* from U+2090 */
    if (c >= 0x2090 && c <= 0x209C)
        return block[c - 0x2090];
    if (c >= 0x1D62 && c <= 0x1D65)
        return "iruv"[c - 0x1D62];
    return c == 0x2C7C ? 'j' : '\0';
}

static bool add_letter(text *ascii, uint32_t c)
{
    const bool capital = c >= CAPITAL_ALPHA && c < CAPITAL_ALPHA + COUNT_OF(GREEK);
    if (c < 0x80 && (is_letter(c) || c == '_')) {
        text_repeat(ascii, (char)c, 1);
    } else if (capital || (c >= SMALL_ALPHA && c < SMALL_ALPHA + COUNT_OF(GREEK))) {
        const char *name = GREEK[c - (capital ? CAPITAL_ALPHA : SMALL_ALPHA)];
        text_repeat(ascii, (char)(capital ? name[0] - 'a' + 'A' : name[0]), 1);
        text_add(ascii, name + 1);
    } else {
        return false;
    }
    return true;
}

slong scan_name(text *ascii, const char *string)
{
    bool in_subscript = false;
    for (slong length = 0;;) {
        uint32_t c;
        const int size = utf8_decode(&c, string + length);
        if (size == 0)
            return length;
        c = c < 0x80 ? c : plain_letter(c);
        if (length > 0 && (is_digit(c) || (c >= 0x2080 && c <= 0x2089))) {
            text_repeat(ascii, (char)('0' + (c & 0xFU)), 1);
        } else if (length > 0 && subscript_letter(c) != '\0') {
            text_add(ascii, in_subscript ? "" : "_");
            text_repeat(ascii, subscript_letter(c), 1);
        } else if (!add_letter(ascii, c)) {
            return length;
        }
        in_subscript = c == '_' || subscript_letter(c) != '\0';
        length += size;
    }
}

slong greek_prefix(const char *ascii)
{
    for (slong i = 0; i < COUNT_OF(GREEK); i++) {
        const size_t length = strlen(GREEK[i]);
        if (lower_case(ascii[0]) == GREEK[i][0] &&
            strncmp(ascii + 1, GREEK[i] + 1, length - 1) == 0)
            return (slong)length;
    }
    return 0;
}

slong text_add_greek_letter(text *out, const char *ascii)
{
    const slong length = greek_prefix(ascii);
    if (length == 0 || is_letter((unsigned char)ascii[length]))
        return 0;
    uint32_t place = COUNT_OF(GREEK) - 1; /* from the end, to pass over the final sigma */
    while (lower_case(ascii[0]) != GREEK[place][0] ||
           strncmp(ascii + 1, GREEK[place] + 1, (size_t)length - 1) != 0)
        place--;
    utf8_append(out, (ascii[0] == GREEK[place][0] ? SMALL_ALPHA : CAPITAL_ALPHA) + place);
    return length;
}
