/* Rational functions and the terms that they are coefficients of, in the syntax of one format. */
#ifndef EMIT_SYMBOLIC_NOTATION_H
#define EMIT_SYMBOLIC_NOTATION_H

#include "analysis/symbolic/symbolic_formula.h"
#include "emit/symbolic/safe_names.h"

/* In what these functions write, a line may end at this mark, which else stands for nothing. */
#define SOFT_BREAK "\x1f"

typedef struct {
    syntax_kind kind;
    const symbol_space *space;
    char **names; /* of the symbols, made safe for the syntax */
    text time;    /* t, or (t - t0) */
} symbol_notation;

/* `time` is the name of the independent variable, in that syntax. */
void notation_init(symbol_notation *n, syntax_kind kind, const symbol_space *space,
                   const char *time);
void notation_clear(symbol_notation *n);

/* Without its sign. LaTeX gets a fraction's bar only with `stacked`. */
void add_magnitude(text *out, const symbol_notation *n, const factored *f, bool stacked);
void add_signed(text *out, const symbol_notation *n, const factored *f);
void add_polynomial(text *out, const symbol_notation *n, const fmpz_mpoly_t p);

/* A term without its sign. Each of the three names that is not NULL stands for the size of its
 * coefficient, its rate or its frequency. */
void add_symbolic_term(text *out, const symbol_notation *n, const symbolic_term *term,
                       const char *const names[3]);
/* "", "-", "+ " or "- ". */
const char *sign_of_term(const symbolic_sum *sum, slong index);

/* Copies `marked`, ending lines at its marks so that they fit `width` columns, and starting the
 * next with `indent` blanks. */
void text_add_wrapped(text *out, const char *marked, slong width, slong indent);

#endif
