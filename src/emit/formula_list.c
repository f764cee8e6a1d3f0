#include "emit/formula_list.h"

#include "analysis/formula/listing.h"

/* It must stay where it was made. */
typedef struct {
    problem problem; /* a shallow copy, with one approximant */
    union {
        listing listing;
        symbolic_formula symbolic;
    };
} list_entry;

static bool make_entry(list_entry *e, const problem *s, slong index, const output_format *format)
{
    e->problem = *s;
    e->problem.approximants += index;
    e->problem.approximant_count = 1;
    if (model_is_symbolic(s->model)) {
        const bool made = symbolic_formula_make(&e->symbolic, &e->problem, format->readable);
        e->symbolic.is_listed = s->approximant_count > 1;
        return made;
    }
    const bool ok =
        listing_make(&e->listing, &e->problem, format->readable ? FOR_READING : FOR_PARSING);
    e->listing.formula.is_listed = s->approximant_count > 1;
    return ok;
}

static void write_entry(sink *out, const list_entry *e, const output_format *format)
{
    if (model_is_symbolic(e->problem.model))
        format->write_symbolic(out, &e->symbolic);
    else
        format->write_formula(out, &e->listing.formula);
}

static void entry_clear(list_entry *e)
{
    if (model_is_symbolic(e->problem.model))
        symbolic_formula_clear(&e->symbolic);
    else
        listing_clear(&e->listing);
}

/* The highest n is made first, since it is the one that may pass a limit. */
void write_formulas(sink *out, const problem *s, const output_format *format)
{
    const slong count = s->approximant_count;
    const bool is_array = count > 1 && format->lists_as_array;
    slong highest = 0;
    for (slong k = 1; k < count; k++)
        highest = s->approximants[k].n > s->approximants[highest].n ? k : highest;
    list_entry largest;
    bool ok = make_entry(&largest, s, highest, format);
    for (slong k = 0; ok && k < count; k++) {
        list_entry other;
        ok = k == highest || make_entry(&other, s, k, format);
        if (ok) {
            text_add(&out->text, k > 0 ? (is_array ? ",\n" : "\n") : is_array ? "[\n" : "");
            write_entry(out, k == highest ? &largest : &other, format);
            ok = sink_flush(out);
        }
        if (k != highest)
            entry_clear(&other);
    }
    text_add(&out->text, ok && is_array ? "]\n" : "");
    entry_clear(&largest);
}
