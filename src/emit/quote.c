#include "emit/quote.h"

#include "support/unicode.h"

static void add_escaped(text *out, const char *string, const char *special)
{
    text clean = {0};
    utf8_append_printable(&clean, string, (slong)strlen(string));
    for (const char *c = text_string(&clean); *c != '\0'; c++) {
        if (strchr(special, *c) != NULL)
            text_add_byte(out, '\\');
        text_add_byte(out, *c);
    }
    text_clear(&clean);
}

void text_add_json_string(text *out, const char *string)
{
    text_add(out, "\"");
    add_escaped(out, string, "\"\\");
    text_add(out, "\"");
}

void text_add_markdown(text *out, const char *string)
{
    add_escaped(out, string, "\\`*_[]<>|$&~");
}

void text_add_comment(text *out, const char *string)
{
    while (*string != '\0') {
        uint32_t c = 0;
        const int size = utf8_decode(&c, string);
        /* "coding:" sets the encoding of a Python file. */
        const bool sets_coding = (c == ':' || c == '=') && out->length >= 6 &&
                                 strcmp(out->bytes + out->length - 6, "coding") == 0;
        const bool plain = size == 1 && c >= ' ' && c < 0x7F && strchr("*\\?", (int)c) == NULL;
        const char substitute = c == U'é' ? 'e' : '_'; /* as in Padé */
        text_add_byte(out, plain && !sets_coding ? (char)c : substitute);
        string += FLINT_MAX(size, 1);
    }
}
