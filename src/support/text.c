#include "support/text.h"

void text_clear(text *t)
{
    flint_free(t->bytes);
    *t = (text){0};
}

void text_truncate(text *t, slong length)
{
    t->length = length;
    if (t->bytes != NULL)
        t->bytes[length] = '\0';
}

const char *text_string(const text *t)
{
    return t->length > 0 ? t->bytes : "";
}

char *text_release(text *t)
{
    *text_room(t, 0) = '\0';
    char *string = t->bytes;
    *t = (text){0};
    return string;
}

char *text_room(text *t, slong count)
{
    RESERVE(t->bytes, t->capacity, t->length + count + 1);
    return t->bytes + t->length;
}

void text_append(text *t, const char *bytes, slong count)
{
    memcpy(text_room(t, count), bytes, (size_t)count);
    text_truncate(t, t->length + count);
}

void text_add(text *t, const char *string)
{
    text_append(t, string, (slong)strlen(string));
}

void text_repeat(text *t, char byte, slong count)
{
    if (count <= 0)
        return;
    memset(text_room(t, count), byte, (size_t)count);
    text_truncate(t, t->length + count);
}

void text_vformat(text *t, const char *format, va_list arguments)
{
    enum { USUAL_LENGTH = 120 }; /* a line, so that most text is formatted once */
    va_list again;
    va_copy(again, arguments);
    const int count = vsnprintf(text_room(t, USUAL_LENGTH), USUAL_LENGTH + 1, format, arguments);
    if (count > USUAL_LENGTH)
        (void)vsnprintf(text_room(t, count), (size_t)count + 1, format, again);
    va_end(again);
    text_truncate(t, t->length + FLINT_MAX(count, 0));
}

void text_format(text *t, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vformat(t, format, arguments);
    va_end(arguments);
}

void text_add_fmpz(text *t, const fmpz_t integer)
{
    if (*integer >= 0 && *integer < 10) { /* as most powers are; FLINT would go by GMP */
        text_add_byte(t, (char)('0' + *integer));
        return;
    }
    char *end = text_room(t, (slong)fmpz_sizeinbase(integer, 10) + 2);
    fmpz_get_str(end, 10, integer);
    t->length += (slong)strlen(end);
}
