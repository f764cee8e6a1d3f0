/* The field of a model's symbols. A constant that is no rational function of them, as pi or
 * exp(-y_0), is an *atom*: one more variable of the field. */
#ifndef METHODS_SYMBOLIC_SYMBOL_SPACE_H
#define METHODS_SYMBOLIC_SYMBOL_SPACE_H

#include "expoly/rings/symbolic.h"
#include "model/model.h"

typedef struct {
    operation op;
    fraction *operands; /* two, in the symbols and earlier atoms */
} atom;

/* The variables are the symbols, room for atoms, and one that is free for a polynomial's own. A
 * zeroed one is not open yet. */
typedef struct symbol_space {
    symbol_field field;
    const varit_model *model;
    job *job;
    atom *atoms;
    slong atom_count, atom_room;
    slong constant_count, generator_count;
    bool *is_known; /* by constant */
    double work;    /* outside the algebra of expolys */
} symbol_space;

/* With room for the atoms of `g`, whose constants it can then read. */
void symbol_space_open(symbol_space *s, const varit_model *model, const graph *g, job *j);
void symbol_space_clear(symbol_space *s);

/* Gives a new context of SYMBOL_RING its field and its basis. */
void symbol_space_serve(expoly_ctx *ctx, const symbol_space *s);

static inline slong free_variable(const symbol_space *s)
{
    return s->model->symbol_count + s->atom_room;
}

/* These three fail with the reason, as bad input or past a limit. `out` aliases no operand. */
const fraction *symbol_space_read(symbol_space *s, const graph *g, node_id id);
bool symbol_space_apply(fraction *out, symbol_space *s, operation op, const fraction *a,
                        const fraction *b);
/* For the product of two polynomials or fractions of these sizes. */
bool symbol_space_charge(symbol_space *s, slong left, slong right);

/* Whether it depends on a symbol, itself or through an atom. */
bool symbol_space_has_symbols(const symbol_space *s, const fmpz_mpoly_t p);
/* Whether a polynomial is zero by a relation among the atoms, as far as general values show. */
bool symbol_space_hides_zero(const symbol_space *s, const fmpz_mpoly_t p);
/* The value of a fraction at those values, or 0 if it has none. */
double symbol_space_sample(const symbol_space *s, const fraction *x);

/* The coefficient of a power of the free variable. */
void coefficient_of_free(fmpz_mpoly_t out, const fmpz_mpoly_t p, slong power,
                         const symbol_space *s);

#endif
