#include "emit/table/cell.h"

#include <float.h>

cell cell_interval(numeral lower, numeral upper)
{
    const cell c = {CELL_INTERVAL, .ends = NEW(numeral, 2)};
    c.ends[0] = lower;
    c.ends[1] = upper;
    return c;
}

static void add_after(text *out, const char *prefix, const numeral *number)
{
    text_add(out, prefix);
    text_add_numeral(out, number);
}

void text_add_cell(text *out, const cell *c)
{
    switch (c->kind) {
    case CELL_EMPTY: break;
    case CELL_NONE: text_add(out, "-"); break;
    case CELL_NUMBER: text_add_numeral(out, &c->number); break;
    case CELL_UNDER: add_after(out, "<", &c->number); break;
    case CELL_BEFORE: add_after(out, "< ", &c->number); break;
    case CELL_AFTER: add_after(out, "> ", &c->number); break;
    case CELL_POWER_OF_TEN:
        text_add(out, "1e");
        text_add_double(out, c->exponent, DBL_DIG);
        break;
    case CELL_INTERVAL:
        add_after(out, "[", c->ends);
        add_after(out, ", ", c->ends + 1);
        text_add(out, "]");
        break;
    case CELL_WORD: text_add(out, c->word); break;
    case CELL_NAME: text_add(out, c->variable->name); break;
    }
}
