#include "emit/plot/labels.h"

#include "model/syntax/letters.h"
#include "support/rational.h"
#include "support/unicode.h"

void label_add(label *l, const char *words)
{
    text_add(&l->markup, words);
    l->width += utf8_width(words, (slong)strlen(words));
}

/* gnuplot cannot read two primes in a row within single quotes, even doubled, so they come
 * as a string of their own. */
static void add_quoted(text *t, const char *name)
{
    const slong length = (slong)strcspn(name, "'");
    text_append(t, name, length);
    if (name[length] != '\0')
        text_format(t, "'.\"%s\".'", name + length);
}

/* In gnuplot's enhanced text. What follows the first _ is a subscript, but for its primes. */
static void add_italic(text *t, const char *name)
{
    const char *primes = name + strcspn(name, "'");
    const char *mark = strchr(name + 1, '_');
    mark = mark != NULL && mark + 1 < primes ? mark : NULL;
    text_add(t, "{/:Italic ");
    for (const char *c = name; c < primes; c++)
        text_format(t, c == mark ? "%c{" : *c == '_' ? "\\%c" : "%c", *c);
    text_add(t, mark != NULL ? "}}" : "}");
    add_quoted(t, primes);
}

void label_add_name(label *l, const picture *p, const char *name, const char *ascii)
{
    text spelt = {0};
    const char *rest = p->kind->characters ? ascii : name + text_add_greek_letter(&spelt, name);
    text_add(&spelt, rest);
    (p->kind->characters ? add_quoted : add_italic)(&l->markup, text_string(&spelt));
    l->width += utf8_width(text_string(&spelt), spelt.length);
    text_clear(&spelt);
}

void label_add_state(label *l, const picture *p, slong column)
{
    const variable *v = p->set->model->variables + p->shown[column];
    label_add_name(l, p, v->name, v->ascii);
}

void label_add_number(label *l, const picture *p, const char *number)
{
    const bool has_minus = *number == '-' && !p->kind->characters;
    label_add(l, has_minus ? "−" : "");
    label_add(l, number + has_minus);
}

void label_add_rational(label *l, const picture *p, const fmpq_t value)
{
    text number = {0};
    text_add_rational(&number, value);
    label_add_number(l, p, text_string(&number));
    text_clear(&number);
}

void label_add_approximant(label *l, const picture *p, approximant a)
{
    const request *r = p->set->request;
    text numbers = {0};
    label_add(l, a.method->label);
    if (r->has_degrees && method_takes_degrees(a.method)) {
        text_format(&numbers, " [%ld/%ld]", r->degrees.numerator, r->degrees.denominator);
    } else if (a.method->family->takes_n && p->set->axis != AGAINST_N) {
        label_add(l, ", ");
        label_add_name(l, p, "n", "n");
        text_format(&numbers, " = %ld", a.n);
    }
    label_add(l, text_string(&numbers));
    text_clear(&numbers);
}

void label_add_variant(label *l, const picture *p, slong variant)
{
    const varit_model *model = p->set->model;
    const char *name = p->set->request->swept;
    const slong state = model_state_named(model, name);
    label_add_name(l, p, state >= 0 ? model->variables[state].name : name, name);
    if (state >= 0) {
        label_add(l, "(");
        label_add_rational(l, p, model->system.t0);
        label_add(l, ")");
    }
    label_add(l, " = ");
    label_add_rational(l, p, p->set->swept + variant);
}
