/* Formulas as readable text and as JSON. */
#include "emit/formula/formula_formats.h"

#include "emit/formula/terms.h"
#include "emit/table/report.h"
#include "support/rational.h"
#include "support/unicode.h"

void write_formula_text(sink *out, const formula *f)
{
    const varit_model *model = f->problem->model;
    const dialect d = {model->time_name, "*",         "",          "^",      "",
                       &USUAL_FUNCTIONS, text_append, text_append, !f->exact};
    text *t = &out->text;
    text_add(t, "# ");
    text_add_subject(t, f->problem);
    text_add(t, "\n");
    text between = {0};
    for (const formula_piece *piece = f->pieces; piece < f->pieces + f->piece_count; piece++) {
        if (f->piecewise) {
            text_add(t, "\n# for ");
            text_add_rational(t, &piece->low);
            text_format(t, " <= %s <= ", d.time);
            text_add_rational(t, &piece->high);
            text_add(t, "\n");
        }
        spelling spelt;
        spelling_init(&spelt, piece->sums, formula_sum_count(f), out->job);
        term_speller speller;
        term_speller_init(&speller, &d, f, piece);
        for (slong i = 0; i < f->problem->states; i++) {
            if (model->variables[i].derivative > 0)
                continue;
            text_add(t, f->piecewise ? "" : "\n");
            const slong start = t->length;
            text_format(t, "%s(%s) = ", model->variables[i].name, d.time);
            text_truncate(&between, 0);
            text_add(&between, "\n");
            text_repeat(&between, ' ', utf8_width(t->bytes + start, t->length - start) - 2);
            const slong divisor = formula_divisor(f, piece, i);
            text_add(t, divisor >= 0 ? "(" : "");
            text_add(&between, divisor >= 0 ? "  " : "");
            spell_sum(out, &speller, spelling_terms(&spelt, i), text_string(&between));
            if (divisor >= 0) {
                text_format(t, ")%.*s/ (", (int)between.length - 2, between.bytes);
                spell_sum(out, &speller, spelling_terms(&spelt, divisor), text_string(&between));
                text_add(t, ")");
            }
            text_add(t, "\n");
        }
        spelling_clear(&spelt);
        term_speller_clear(&speller);
    }
    text_clear(&between);
}

static void add_json_terms(sink *out, term_cursor term)
{
    text *t = &out->text;
    text ending = {0};
    const formula_group *group = NULL;
    while (next_term(&term) && sink_drain(out)) {
        if (group == NULL || term.group != group) {
            group = term.group;
            text_truncate(&ending, 0);
            text_add(&ending, ", \"rate\": \"");
            text_add_formula_rate(&ending, &group->rate);
            if (group->wave != WAVE_NONE) {
                text_format(&ending, "\", \"wave\": \"%s\", \"frequency\": \"",
                            group->wave == WAVE_COS ? "cos" : "sin");
                text_add_formula_rate(&ending, &group->frequency);
            }
            text_add(&ending, "\"}");
        }
        text_add(t, term.index > 0 ? ",\n   {\"coefficient\": \"" : "\n   {\"coefficient\": \"");
        text_append(t, term.magnitude - term.negative, term.length + term.negative);
        if (!fmpq_is_zero(&term.group->shift)) {
            text_add(t, "*exp(");
            text_add_fraction(t, &group->shift);
            text_add(t, ")");
        }
        text_add(t, "\", \"power\": ");
        text_add_fmpz(t, (fmpz_t){term.power});
        text_append(t, ending.bytes, ending.length);
    }
    text_clear(&ending);
}

static void add_json_time(text *out, const char *name, const fmpq_t time)
{
    text_format(out, "\"%s\": \"", name);
    text_add_fraction(out, time);
    text_add(out, "\", ");
}

void text_add_json_opening(text *out, const problem *s, bool exact)
{
    text_format(out, "{\"method\": \"%s\", \"n\": %ld, ", s->approximants->method->name,
                s->approximants->n);
    if (s->degrees != NULL)
        text_format(out, "\"pade\": \"%ld/%ld\", ", s->degrees->numerator, s->degrees->denominator);
    add_json_time(out, "t0", s->t0);
    text_format(out, "\"exact\": %s, ", exact ? "true" : "false");
}

void write_formula_json(sink *out, const formula *f)
{
    const problem *s = f->problem;
    text *t = &out->text;
    text_add_json_opening(t, s, f->exact);
    text_add(t, f->piecewise ? "\"stages\": [" : "");
    for (const formula_piece *piece = f->pieces; piece < f->pieces + f->piece_count; piece++) {
        if (f->piecewise) {
            text_add(t, piece > f->pieces ? ",\n {" : "\n {");
            add_json_time(t, "t0", &piece->start);
            add_json_time(t, "from", &piece->low);
            add_json_time(t, "to", &piece->high);
        }
        spelling spelt;
        spelling_init(&spelt, piece->sums, formula_sum_count(f), out->job);
        text_add(t, "\"variables\": [");
        for (slong i = 0; i < s->states; i++) {
            text_format(t, "%s\n  {\"name\": \"%s\", \"terms\": [", i > 0 ? "," : "",
                        s->model->variables[i].name);
            add_json_terms(out, spelling_terms(&spelt, i));
            if (f->is_quotient) {
                text_add(t, "], \"denominator\": [");
                add_json_terms(out, spelling_terms(&spelt, s->states + i));
            }
            text_add(t, "]}");
        }
        spelling_clear(&spelt);
        text_add(t, "]}");
    }
    text_add(t, f->piecewise ? "]}\n" : "\n");
}
