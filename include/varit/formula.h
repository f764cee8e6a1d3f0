/* A formula as data. It has one piece for each stage and between switches in t, or one in all. On
 * a piece that starts at t0, each variable is a sum of terms
 *
 *     coefficient * (t - t0)^power * exp(rate * (t - t0) + shift) * wave(frequency * (t - t0)).
 *
 * Later releases may append fields and add functions, for methods and models that are refused
 * today. A formula never changes, so threads may share it. */
#ifndef VARIT_FORMULA_H
#define VARIT_FORMULA_H

#include <stddef.h>
#include <varit/model.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct varit_formula varit_formula;
typedef struct varit_sum varit_sum;

/* `text` is an integer, a fraction p/q or a decimal, and lives as long as the formula. `value` is
 * the double nearest to it, in any locale. Outside the formula they are NULL and NaN. */
typedef struct {
    const char *text;
    double value;
} varit_number;

/* A piece counts its time from T0, and its digits are right from FROM to TO. */
typedef enum { VARIT_PIECE_T0, VARIT_PIECE_FROM, VARIT_PIECE_TO } varit_piece_field;

/* With no wave, that factor is 1 and the frequency is 0. */
typedef enum { VARIT_WAVE_NONE, VARIT_WAVE_COS, VARIT_WAVE_SIN } varit_wave;

/* The shift is 0 unless "exact" is set. A rate or a frequency is a decimal only if it is
 * irrational. The wave is the number of a varit_wave. */
typedef enum {
    VARIT_TERM_COEFFICIENT,
    VARIT_TERM_POWER,
    VARIT_TERM_RATE,
    VARIT_TERM_SHIFT,
    VARIT_TERM_FREQUENCY,
    VARIT_TERM_WAVE
} varit_term_field;

/* The terms that varit_write_formula gives as json, with the same digits and in the same order. It
 * needs neither the model nor the context afterwards. On failure *out is NULL. */
VARIT_API varit_status varit_formula_make(varit_formula **out, const varit_model *model,
                                          varit_context *context);

/* How many pieces there are: at least one. They are in order of time. */
VARIT_API size_t varit_formula_pieces(const varit_formula *self);
/* One of the times of a piece. */
VARIT_API varit_number varit_formula_time(const varit_formula *self, size_t piece,
                                          varit_piece_field field);
/* The name of a variable, in the order of the model; NULL past the last. It lives as long as the
 * formula. */
VARIT_API const char *varit_formula_variable(const varit_formula *self, size_t index);
/* A variable on a piece, which lives as long as the formula; NULL outside the formula. */
VARIT_API const varit_sum *varit_formula_sum(const varit_formula *self, size_t piece, size_t index);
/* For the method "pade", the sum by which that one is divided. NULL for other methods, and outside
 * the formula. */
VARIT_API const varit_sum *varit_formula_denominator(const varit_formula *self, size_t piece,
                                                     size_t index);

/* How many terms there are. The sum 0 has none, and so has NULL. */
VARIT_API size_t varit_sum_terms(const varit_sum *sum);
/* One of the numbers of a term. No coefficient is 0. */
VARIT_API varit_number varit_sum_term(const varit_sum *sum, size_t term, varit_term_field field);

/* Does nothing to NULL. */
VARIT_API void varit_formula_free(varit_formula *self);

#ifdef __cplusplus
}
#endif
#endif
