/* One value of a table, and its plain spelling. */
#ifndef EMIT_TABLE_CELL_H
#define EMIT_TABLE_CELL_H

#include "model/model.h"
#include "support/numeral.h"

typedef enum {
    CELL_EMPTY, /* the column does not apply to this row */
    CELL_NONE,  /* it applies, but there is no such value: "-" */
    CELL_NUMBER,
    CELL_UNDER,        /* a size that is only known to be under `number`: "<1e-16" */
    CELL_BEFORE,       /* a time that is only known to be before `number`: "< -80" */
    CELL_AFTER,        /* or after it: "> 80" */
    CELL_POWER_OF_TEN, /* an order of magnitude: "1e-9" */
    CELL_INTERVAL,
    CELL_WORD,
    CELL_NAME,
} cell_kind;

/* It owns its numerals. A word or a variable must outlive it. */
typedef struct {
    cell_kind kind;
    union {
        numeral number;
        double exponent; /* whole, but perhaps too large for a word */
        numeral *ends;   /* the lower, then the upper */
        const char *word;
        const variable *variable;
    };
} cell;

static inline cell cell_number(numeral number)
{
    return (cell){CELL_NUMBER, .number = number};
}

static inline cell cell_word(const char *word)
{
    return (cell){CELL_WORD, .word = word};
}

static inline cell cell_name(const variable *named)
{
    return (cell){CELL_NAME, .variable = named};
}

cell cell_interval(numeral lower, numeral upper);

static inline void cell_clear(cell *c)
{
    switch (c->kind) {
    case CELL_NUMBER:
    case CELL_UNDER:
    case CELL_BEFORE:
    case CELL_AFTER: numeral_clear(&c->number); break;
    case CELL_INTERVAL:
        numeral_clear(c->ends);
        numeral_clear(c->ends + 1);
        flint_free(c->ends);
        break;
    default: break;
    }
}

void text_add_cell(text *out, const cell *c);

#endif
