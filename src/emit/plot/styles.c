#include "emit/plot/styles.h"

#include "support/decimal.h"

static const unsigned BLACK = 0x000000;
/* Okabe and Ito's and then Tol's, which the colour-blind can tell apart. */
static const unsigned COLOURS[MOST_COLOURED] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                                0xE69F00, 0x56B4E9, 0x332288, 0x882255,
                                                0x999933, 0x44AA99, 0xAA4499, 0x777777};
static const char *const DASHES[MOST_DASHED] = {"solid",      "(9,5)",  "(3,4)",
                                                "(12,5,2,5)", "(20,6)", "(10,5,2,5,2,5)"};
/* gnuplot's point types. The hollow ones come first, as they show what lies under them. */
static const int MARKERS[] = {6, 4, 8, 12, 10, 2, 1, 3, 7, 5, 9, 13, 11};
static const double FINE = 0.9, THIN = 1, THICK = 1.8;

/* A method looks the same in every plot, so that the figures of a paper agree. Those that are often
 * compared are far apart. */
static style style_of_method(const method *m)
{
    static const struct {
        const char *name;
        unsigned colour;
        slong dash, marker;
    } LOOKS[] = {
        {"sam", 0x009E73, 3, 2},     {"rvim", 0xD55E00, 2, 1},     {"irvim", 0x0072B2, 1, 0},
        {"rvim-gs", 0xE69F00, 4, 4}, {"irvim-gs", 0x56B4E9, 5, 3}, {"jvim", 0xAA4499, 3, 5},
        {"adm", 0x117733, 3, 6},     {"hpm", 0xCC79A7, 5, 4},      {"ham", 0x332288, 4, 3},
        {"taylor", 0x999933, 2, 7},  {"pade", 0x882255, 4, 5},     {"laplace-pade", 0x44AA99, 5, 2},
        {"euler", 0xEE3377, 2, 6},   {"heun", 0x8C510A, 3, 4},     {"rk3", 0x6699CC, 4, 7},
        {"rk4", 0x666666, 5, 5},
    };
    for (slong i = 0; i < COUNT_OF(LOOKS); i++)
        if (method_named(LOOKS[i].name) == method_named(m->name))
            return (style){LOOKS[i].colour, LOOKS[i].dash, LOOKS[i].marker, THICK};
    return m->family->is_solution ? (style){BLACK, 0, NO_MARKER, THIN}
                                  : (style){BLACK, 1, 0, THICK};
}

/* `wanted`, or the lowest of first..end-1 that is free. When none is, all are free again. */
static slong take(unsigned *taken, slong wanted, slong first, slong end)
{
    if (*taken == (1U << end) - (1U << first))
        *taken = 0;
    while ((*taken >> wanted & 1U) != 0)
        wanted = first++;
    *taken |= 1U << wanted;
    return wanted;
}

/* That part of the way to the palest tint that still prints well. */
static unsigned paler(unsigned colour, double part_of_way)
{
    static const double PALEST = 0.7; /* as a grey, by the weights of Rec. 601 */
    const double grey =
        (0.299 * (colour >> 16U) + 0.587 * (colour >> 8U & 0xFFU) + 0.114 * (colour & 0xFFU)) /
        0xFF;
    const double share = part_of_way * fmax(PALEST - grey, 0) / (1 - grey);
    unsigned mixed = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        const unsigned part = colour >> shift & 0xFFU;
        mixed |= (part + (unsigned)(share * (0xFFU - part))) << shift;
    }
    return mixed;
}

/* The share of the other curves of its method that have a higher n. */
static double lag(const trace *t, const trace *traces, slong count)
{
    slong others = -1;
    slong higher = 0;
    for (const trace *other = traces; other < traces + count; other++)
        if (other->approximant.method == t->approximant.method) {
            others++;
            higher += other->approximant.n > t->approximant.n;
        }
    return higher > 0 ? (double)higher / (double)others : 0;
}

/* The highest n of a method has its style, and lower ones are paler. Dashes and markers tell curves
 * apart without colour, so they give way if they are taken. */
static void style_approximants(style *styles, const trace *traces, slong count)
{
    unsigned dashes = 0;
    unsigned markers = 0;
    for (int lagging = 0; lagging < 2; lagging++)
        for (slong k = 0; k < count; k++) {
            const double behind = lag(traces + k, traces, count);
            if ((behind > 0) != lagging)
                continue;
            style *s = styles + k;
            *s = style_of_method(traces[k].approximant.method);
            if (trace_is_solution(traces + k))
                continue;
            s->colour = paler(s->colour, behind);
            s->dash = take(&dashes, s->dash, 1, MOST_DASHED);
            s->marker = take(&markers, s->marker, 0, COUNT_OF(MARKERS));
        }
}

static label *add_entry(legend *l, slong index)
{
    l->entries[l->entry_count].style = index;
    return &l->entries[l->entry_count++].label;
}

static label *add_sample(legend *l, style s)
{
    l->styles[l->style_count] = s;
    return add_entry(l, l->style_count++);
}

/* An entry for each curve. */
static void list_curves(legend *l, const picture *p, slong approximants)
{
    const bool has_groups = p->layers > 1 || p->set->request->swept != NULL;
    for (slong c = 0; c < l->curve_count; c++) {
        const trace *t = p->set->traces + c / p->layers;
        label *words = add_entry(l, c);
        if (p->layers > 1)
            label_add_state(words, p, c % p->layers);
        if (p->set->request->swept != NULL) {
            label_add(words, words->width > 0 ? ", " : "");
            label_add_variant(words, p, t->variant);
        }
        if (approximants > 1 || !has_groups || !trace_is_solution(t)) {
            label_add(words, words->width > 0 ? ": " : "");
            label_add_approximant(words, p, t->approximant);
        }
    }
}

/* The colour is the state's, or else the swept value's. The dash is the value's, or else the
 * state's. The marker is the method's, or goes with the colour if there is only one method. */
static style style_in_group(const picture *p, slong layer, slong variant)
{
    const slong coloured = p->layers > 1 ? layer : variant;
    const slong dashed = p->set->request->swept != NULL ? variant : layer;
    return (style){COLOURS[coloured], dashed % MOST_DASHED, coloured, THICK};
}

/* An entry for each state, each value and each method, and not for all their combinations. */
static void list_groups(legend *l, const picture *p, const style *of_methods, slong approximants)
{
    const trace_set *set = p->set;
    const bool swept = set->request->swept != NULL;
    for (slong layer = 0; layer < p->layers && p->layers > 1; layer++) {
        style s = style_in_group(p, layer, 0);
        s.marker = approximants > 1 ? NO_MARKER : s.marker;
        label_add_state(add_sample(l, s), p, layer);
    }
    for (slong variant = 0; variant < set->variant_count && swept; variant++) {
        style s = style_in_group(p, 0, variant);
        s.colour = p->layers > 1 ? BLACK : s.colour;
        s.marker = approximants > 1 || p->layers > 1 ? NO_MARKER : s.marker;
        label_add_variant(add_sample(l, s), p, variant);
    }
    for (slong k = 0; k < approximants && approximants > 1; k++) {
        const bool is_solution = trace_is_solution(set->traces + k);
        const style s = {BLACK, 0, of_methods[k].marker, is_solution ? THICK : FINE};
        label_add_approximant(add_sample(l, s), p, set->traces[k].approximant);
    }
    if (approximants == 1 && !trace_is_solution(set->traces))
        label_add_approximant(&l->title, p, set->traces->approximant);
}

void legend_init(legend *l, const picture *p)
{
    const trace_set *set = p->set;
    const slong approximants = set->count / set->variant_count;
    const slong curves = set->count * p->layers;
    const slong room = curves + p->layers + set->variant_count + approximants;
    const bool has_groups = p->layers > 1 || set->request->swept != NULL;
    *l = (legend){.styles = NEW(style, room),
                  .curve_count = curves,
                  .style_count = curves,
                  .entries = NEW(key_entry, room)};
    style *of_methods = NEW(style, approximants);
    style_approximants(of_methods, set->traces, approximants);
    for (slong c = 0; c < curves; c++) {
        const trace *t = set->traces + c / p->layers;
        const style own = of_methods[c / p->layers % approximants];
        style *s = l->styles + c;
        *s = has_groups ? style_in_group(p, c % p->layers, t->variant) : own;
        if (has_groups && approximants > 1) {
            s->marker = own.marker;
            s->width = trace_is_solution(t) ? THICK : FINE;
        }
        s->marker = p->kind->characters ? c : s->marker;
    }
    if (has_groups && !p->kind->characters)
        list_groups(l, p, of_methods, approximants);
    else
        list_curves(l, p, approximants);
    flint_free(of_methods);
}

void legend_clear(legend *l)
{
    for (slong i = 0; i < l->entry_count; i++)
        text_clear(&l->entries[i].label.markup);
    text_clear(&l->title.markup);
    flint_free(l->entries);
    flint_free(l->styles);
}

void add_styles(const picture *p, const legend *l)
{
    for (slong i = 0; i < l->style_count && !p->kind->characters; i++) {
        const style *s = l->styles + i;
        text_format(p->text, "set style line %ld linecolor rgb '#%06X' linewidth %s dashtype %s",
                    i + 1, s->colour, rough(s->width).string, DASHES[s->dash]);
        if (s->marker != NO_MARKER)
            text_format(p->text, " pointtype %d pointsize 0.75", MARKERS[s->marker]);
        text_add(p->text, "\n");
    }
}

void add_style_reference(const picture *p, slong index)
{
    text_format(p->text, " %s %ld", p->kind->characters ? "linetype" : "linestyle", index + 1);
}
