#ifndef SUPPORT_FRACTIONS_H
#define SUPPORT_FRACTIONS_H

#include "support/text.h"

/* Coefficients first..end-1 in lowest terms, each ended by a zero byte. A zero adds no text. */
void text_add_coefficients(text *out, const fmpq_poly_t p, slong first, slong end);

#endif
