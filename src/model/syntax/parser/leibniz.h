/* Derivatives written as quotients: dx/dt, d2x/dt2, d^2x/dt^2 and d²x/dt². */
#ifndef MODEL_SYNTAX_PARSER_LEIBNIZ_H
#define MODEL_SYNTAX_PARSER_LEIBNIZ_H

#include "model/syntax/parser/parser.h"

typedef struct {
    token state, time, last;
    slong order, lower_order; /* as the numerator and the denominator give it */
} leibniz;

/* Whether one starts at `first`. Inside a statement, dx/dt is a plain quotient if the file has a
 * name dx. */
bool leibniz_at(leibniz *found, parser *p, token first);
/* Checks it, makes its denominator the independent variable, and goes on after it. */
bool leibniz_accept(parser *p, const leibniz *found);

#endif
