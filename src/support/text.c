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

char *write_backwards(char *end, ulong value)
{
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    for (; value >= 100; value /= 100)
        memcpy(end -= 2, pairs + 2 * (value % 100), 2);
    memcpy(end -= 2, pairs + 2 * value, 2);
    return end + (value < 10);
}

/* Up to here, setting up GMP's conversion costs more than the divisions. */
enum { SHORT_LIMBS = 8 };

static void add_short_integer(text *t, const fmpz_t integer)
{
    enum { LIMB_DIGITS = 19 };
    static const ulong LIMB_BASE = UWORD(10000000000000000000);
    char digits[(SHORT_LIMBS + 1) * LIMB_DIGITS + 2];
    char *const end = digits + sizeof digits;
    char *start = end;
    ulong limbs[SHORT_LIMBS] = {(ulong)FLINT_ABS(*integer)};
    slong count = 1;
    if (COEFF_IS_MPZ(*integer)) {
        count = (slong)mpz_size(COEFF_TO_PTR(*integer));
        memcpy(limbs, mpz_limbs_read(COEFF_TO_PTR(*integer)), (size_t)count * sizeof *limbs);
    }
    for (; count > 1; count -= limbs[count - 1] == 0) {
        const ulong rest = mpn_divrem_1(limbs, 0, limbs, count, LIMB_BASE);
        memset(start - LIMB_DIGITS, '0', LIMB_DIGITS);
        write_backwards(start, rest);
        start -= LIMB_DIGITS;
    }
    start = write_backwards(start, *limbs);
    if (fmpz_sgn(integer) < 0)
        *--start = '-';
    text_append(t, start, end - start);
}

void text_add_fmpz(text *t, const fmpz_t integer)
{
    if (fmpz_size(integer) <= SHORT_LIMBS) {
        add_short_integer(t, integer);
        return;
    }
    char *end = text_room(t, (slong)fmpz_sizeinbase(integer, 10) + 2);
    fmpz_get_str(end, 10, integer);
    t->length += (slong)strlen(end);
}
