#include "analysis/formula/listing.h"

static char *indexed_name(const char *name, slong k)
{
    const int stem = (int)strcspn(name, "'");
    text out = {0};
    text_format(&out, "%.*s_%ld%s", stem, name, k, name + stem);
    return text_release(&out);
}

static void name_components(listing *l, const problem *s, slong count)
{
    l->problem = *s;
    l->model = *s->model;
    l->problem.model = &l->model;
    l->problem.states = count * s->states;
    l->model.variables = NEW(variable, l->problem.states);
    for (slong i = 0; i < l->problem.states; i++) {
        variable *v = l->model.variables + i;
        *v = s->model->variables[i % s->states];
        v->name = indexed_name(v->name, i / s->states);
        v->ascii = indexed_name(v->ascii, i / s->states);
    }
}

/* Moves the sums of `part` to their place in `whole`, which has the same pieces. */
static void move_component(formula *whole, formula *part, slong k)
{
    const slong states = part->problem->states;
    for (slong p = 0; p < whole->piece_count; p++) {
        formula_piece *to = whole->pieces + p;
        const formula_piece *from = part->pieces + p;
        memcpy(to->sums + k * states, from->sums, (size_t)states * sizeof(formula_sum));
        memset(from->sums, 0, (size_t)states * sizeof(formula_sum));
        to->digits.coefficients = FLINT_MAX(to->digits.coefficients, from->digits.coefficients);
        to->digits.rates = FLINT_MAX(to->digits.rates, from->digits.rates);
    }
}

bool listing_make(listing *l, const problem *s, formula_use use)
{
    *l = (listing){0};
    formula *f = &l->formula;
    if (!s->request->components)
        return formula_make(f, s, use);
    /* The last comes first, since it is the one that may pass a limit. */
    const slong n = s->approximants->n;
    if (!formula_make_component(f, s, use, n))
        return false;
    name_components(l, s, n + 1);
    f->problem = &l->problem;
    f->component_states = s->states;
    f->original = s->model;
    for (formula_piece *piece = f->pieces; piece < f->pieces + f->piece_count; piece++) {
        formula_sum *sums = NEW(formula_sum, l->problem.states);
        memcpy(sums + n * s->states, piece->sums, (size_t)s->states * sizeof(formula_sum));
        flint_free(piece->sums);
        piece->sums = sums;
    }
    /* Each would tell of the same search for stages. */
    const varit_note_callback on_note = s->job->on_note;
    s->job->on_note = s->request->auto_stage ? NULL : on_note;
    bool ok = true;
    for (slong k = 0; ok && k < n; k++) {
        formula part;
        ok = formula_make_component(&part, s, use, k);
        if (ok)
            move_component(f, &part, k);
        formula_clear(&part);
    }
    s->job->on_note = on_note;
    return ok;
}

void listing_clear(listing *l)
{
    formula_clear(&l->formula);
    for (slong i = 0; i < l->problem.states; i++) {
        flint_free(l->model.variables[i].name);
        flint_free((char *)l->model.variables[i].ascii);
    }
    flint_free(l->model.variables);
}
