/* The public formula: a copy of each number as text, which needs no model and no FLINT type. */
#include <varit/formula.h>

#include "analysis/best/choice.h"
#include "analysis/formula/listing.h"
#include "api/context.h"
#include "emit/formula/spelling.h"
#include "support/rational.h"

#include <float.h>
#include <math.h>

enum { PIECE_FIELDS = VARIT_PIECE_TO + 1, TERM_FIELDS = VARIT_TERM_WAVE + 1 };

typedef struct {
    text bytes; /* each string is ended by a zero byte */
    slong *starts;
    slong count, capacity;
} string_list;

struct varit_sum {
    string_list fields; /* by term, then field */
};

struct varit_formula {
    string_list names;
    string_list times; /* by piece, then field */
    varit_sum *sums;   /* by piece: its variables, and then any denominators */
    slong sum_count, sums_per_piece;
};

/* Starts a string, and returns where to write it. */
static text *open_string(string_list *list)
{
    if (list->count > 0)
        text_add_byte(&list->bytes, '\0');
    RESERVE(list->starts, list->capacity, list->count + 1);
    list->starts[list->count++] = list->bytes.length;
    return &list->bytes;
}

/* NULL outside a table of `columns` columns. */
static const char *string_at(const string_list *list, size_t row, size_t column, size_t columns)
{
    return row < (size_t)list->count / columns && column < columns
               ? list->bytes.bytes + list->starts[row * columns + column]
               : NULL;
}

static void string_list_clear(string_list *list)
{
    text_clear(&list->bytes);
    flint_free(list->starts);
}

static void copy_terms(string_list *fields, term_cursor term)
{
    static const varit_wave waves[] = {
        [WAVE_NONE] = VARIT_WAVE_NONE, [WAVE_COS] = VARIT_WAVE_COS, [WAVE_SIN] = VARIT_WAVE_SIN};
    while (next_term(&term)) {
        text_add(open_string(fields), term.magnitude - term.negative);
        text_add_fmpz(open_string(fields), (fmpz_t){term.power});
        text_add_formula_rate(open_string(fields), &term.group->rate);
        text_add_fraction(open_string(fields), &term.group->shift);
        text_add_formula_rate(open_string(fields), &term.group->frequency);
        text_add_fmpz(open_string(fields), (fmpz_t){waves[term.group->wave]});
    }
}

static bool copy_formula(varit_formula *out, const formula *f)
{
    const problem *s = f->problem;
    for (slong i = 0; i < s->states; i++)
        text_add(open_string(&out->names), s->model->variables[i].name);
    out->sums_per_piece = formula_sum_count(f);
    out->sums = NEW(varit_sum, f->piece_count * out->sums_per_piece);
    double bytes = 0;
    bool ok = true;
    for (const formula_piece *piece = f->pieces; ok && piece < f->pieces + f->piece_count;
         piece++) {
        text_add_fraction(open_string(&out->times), &piece->start);
        text_add_fraction(open_string(&out->times), &piece->low);
        text_add_fraction(open_string(&out->times), &piece->high);
        for (slong i = 0; ok && i < out->sums_per_piece; i++) {
            string_list *fields = &out->sums[out->sum_count++].fields;
            spelling spelt;
            spelling_init(&spelt, piece->sums + i, 1, s->job);
            copy_terms(fields, spelling_terms(&spelt, 0));
            spelling_clear(&spelt);
            bytes +=
                (double)fields->bytes.capacity + (double)fields->capacity * (double)sizeof(slong);
            ok = s->job->status == VARIT_OK && job_allow_bytes(s->job, bytes, "the formula");
        }
    }
    return ok;
}

static bool make(varit_formula *out, const problem *s)
{
    listing l;
    const bool ok = listing_make(&l, s, FOR_PARSING) && copy_formula(out, &l.formula);
    listing_clear(&l);
    return ok;
}

varit_status varit_formula_make(varit_formula **out, const varit_model *model,
                                varit_context *context)
{
    job *j = context_start_on(context, model);
    varit_formula *made = NEW(varit_formula, 1);
    problem s;
    const bool ok =
        problem_choose(&s, model, &context->request, ONE_APPROXIMANT, j) && make(made, &s);
    problem_clear(&s);
    if (!ok)
        varit_formula_free(made);
    *out = ok ? made : NULL;
    return context_finish(context);
}

static varit_number number_of(const char *string)
{
    if (string == NULL)
        return (varit_number){NULL, NAN};
    mpfr_t nearest;
    mpfr_init2(nearest, DBL_MANT_DIG);
    if (strchr(string, '/') != NULL) {
        mpq_t fraction;
        mpq_init(fraction);
        mpq_set_str(fraction, string, 10);
        mpfr_set_q(nearest, fraction, MPFR_RNDN);
        mpq_clear(fraction);
    } else {
        mpfr_set_str(nearest, string, 10, MPFR_RNDN); /* it takes a point in every locale */
    }
    const varit_number number = {string, mpfr_get_d(nearest, MPFR_RNDN)};
    mpfr_clear(nearest);
    return number;
}

size_t varit_formula_pieces(const varit_formula *self)
{
    return (size_t)self->times.count / PIECE_FIELDS;
}

varit_number varit_formula_time(const varit_formula *self, size_t piece, varit_piece_field field)
{
    return number_of(string_at(&self->times, piece, field, PIECE_FIELDS));
}

const char *varit_formula_variable(const varit_formula *self, size_t index)
{
    return string_at(&self->names, index, 0, 1);
}

const varit_sum *varit_formula_sum(const varit_formula *self, size_t piece, size_t index)
{
    const size_t variables = (size_t)self->names.count;
    return piece < varit_formula_pieces(self) && index < variables
               ? self->sums + piece * (size_t)self->sums_per_piece + index
               : NULL;
}

const varit_sum *varit_formula_denominator(const varit_formula *self, size_t piece, size_t index)
{
    const varit_sum *numerator = varit_formula_sum(self, piece, index);
    return numerator != NULL && self->sums_per_piece > self->names.count
               ? numerator + self->names.count
               : NULL;
}

size_t varit_sum_terms(const varit_sum *sum)
{
    return sum != NULL ? (size_t)sum->fields.count / TERM_FIELDS : 0;
}

varit_number varit_sum_term(const varit_sum *sum, size_t term, varit_term_field field)
{
    return number_of(sum != NULL ? string_at(&sum->fields, term, field, TERM_FIELDS) : NULL);
}

void varit_formula_free(varit_formula *self)
{
    if (self == NULL)
        return;
    for (slong i = 0; i < self->sum_count; i++)
        string_list_clear(&self->sums[i].fields);
    flint_free(self->sums);
    string_list_clear(&self->names);
    string_list_clear(&self->times);
    flint_free(self);
}
