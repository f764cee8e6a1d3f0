#include "model/syntax/source_text.h"

#include "support/unicode.h"

void source_clear(source_text *source)
{
    flint_free(source->name);
    text_clear(&source->content);
}

slong source_line(const source_text *source, slong position)
{
    slong line = 1;
    for (slong i = 0; i < position; i++)
        line += source->content.bytes[i] == '\n';
    return line;
}

static const char *line_start(const source_text *source, slong position)
{
    const char *content = text_string(&source->content);
    while (position > 0 && content[position - 1] != '\n')
        position--;
    return content + position;
}

static void add_place(text *out, const source_text *source, slong position)
{
    const char *start = line_start(source, position);
    const slong before = text_string(&source->content) + position - start;
    text_format(out, "%s:%ld:%ld: ", source->name, source_line(source, position),
                utf8_width(start, before) + 1);
}

static const char *whole_character(const char *byte)
{
    while (utf8_width(byte, 1) == 0)
        byte++;
    return byte;
}

static void add_excerpt(text *out, const source_text *source, slong position)
{
    enum { SHOWN_EACH_SIDE = 70 }; /* so that a very long line does not flood the message */
    const char *place = text_string(&source->content) + position;
    const char *start = line_start(source, position);
    const char *end = place + strcspn(place, "\n");
    const char *from = place - start > SHOWN_EACH_SIDE ? place - SHOWN_EACH_SIDE : start;
    const char *to = end - place > SHOWN_EACH_SIDE ? place + SHOWN_EACH_SIDE : end;
    from = whole_character(from);
    to = whole_character(to);
    const char *margin = from > start ? "\n    ..." : "\n    ";
    text_add(out, margin);
    utf8_append_printable(out, from, to - from);
    text_add(out, to < end ? "...\n" : "\n");
    text_repeat(out, ' ', (slong)strlen(margin) - 1 + utf8_width(from, place - from));
    text_add(out, "^");
}

void source_record(const source_text *source, slong position, job *j, varit_status status,
                   const char *format, ...)
{
    text message = {0};
    if (position == OUTSIDE_SOURCE)
        text_add(&message, "in `guess`, ");
    else
        add_place(&message, source, position);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&message, format, arguments);
    va_end(arguments);
    if (position != OUTSIDE_SOURCE)
        add_excerpt(&message, source, position);
    job_record(j, status, "%s", text_string(&message));
    text_clear(&message);
}

void source_warn(const source_text *source, slong position, const job *j, const char *format, ...)
{
    text message = {0};
    add_place(&message, source, position);
    text_add(&message, "warning: ");
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&message, format, arguments);
    va_end(arguments);
    job_note(j, "%s", text_string(&message));
    text_clear(&message);
}
