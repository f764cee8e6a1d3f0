#include "emit/plot/axes.h"

#include "emit/plot/labels.h"
#include "emit/plot/ranges.h"
#include "support/decimal.h"

enum { MOST_TICS = 6 }; /* more labels would crowd a panel */

/* The round step that cuts a length into at most six. */
static double tic_step(double length)
{
    const double least = length / MOST_TICS;
    const double decade = pow(10, floor(log10(least)));
    return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}

/* Very large or small values get short labels, with this power of ten in the axis's name. */
static slong unit_power(range r)
{
    const double size = fmax(fabs(r.low), fabs(r.high));
    return size >= 1e5 || size < 1e-2 ? (slong)floor(log10(size)) : 0;
}

static void add_range(const picture *p, char axis, range r, slong digits)
{
    text_format(p->text, "set %crange [%s:%s]\n", axis, rounded(r.low, digits).string,
                rounded(r.high, digits).string);
}

static void add_value_axis(const picture *p, char axis, range r)
{
    text *t = p->text;
    const double step = tic_step(r.high - r.low);
    const slong power = unit_power(r);
    add_range(p, axis, r, VALUE_DIGITS);
    if (power == 0) {
        text_format(t, "set %ctics %s\nset format %c '%%.%ldf'\n", axis, rough(step).string, axis,
                    (slong)fmax(-floor(log10(step) + 0.01), 0));
        return;
    }
    const slong first = (slong)ceil(r.low / step);
    text_format(t, "set %ctics (", axis);
    for (slong k = first; (double)k * step <= r.high; k++) {
        const double value = (double)k * step;
        label l = {0};
        label_add_number(&l, p, rounded(value / pow(10, (double)power), VALUE_DIGITS).string);
        text_format(t, "%s'%s' %s", k == first ? "" : ", ", text_string(&l.markup),
                    rounded(value, VALUE_DIGITS).string);
        text_clear(&l.markup);
    }
    text_add(t, ")\n");
}

/* "x", "S, I, R / 10^5", or against ħ "x(8)". */
static label name_of_axis(const picture *p, slong first, slong count)
{
    enum { MOST_NAMED = 6 }; /* a longer list is wider than the panel, and the key has it too */
    label l = {0};
    for (slong column = first; column < first + count && count <= MOST_NAMED; column++) {
        label_add(&l, column > first ? ", " : "");
        label_add_state(&l, p, column);
        if (p->set->axis == AGAINST_HBAR) {
            label_add(&l, "(");
            label_add_rational(&l, p, p->set->time);
            label_add(&l, ")");
        }
    }
    if (count > MOST_NAMED && p->set->axis == AGAINST_HBAR) {
        label_add(&l, "states at ");
        label_add_rational(&l, p, p->set->time);
    } else if (count > MOST_NAMED) {
        label_add(&l, "states");
    }
    const slong power = picture_is_logarithmic(p) ? 0 : unit_power(picture_range(p, first, count));
    if (power != 0) {
        label_add(&l, p->kind->characters ? " / 1e" : " / 10^{");
        label_add_number(&l, p, rough((double)power).string);
        label_add(&l, p->kind->characters ? "" : "}");
    }
    return l;
}

bool picture_has_headings(const picture *p)
{
    enum { MOST_BESIDE = 3 }; /* the characters that the margin has room for */
    bool is_wide = picture_is_logarithmic(p);
    for (slong panel = 0; panel < p->panels && !is_wide; panel++) {
        label l = name_of_axis(p, picture_column(p, panel, 0), p->layers);
        is_wide = l.width > MOST_BESIDE;
        text_clear(&l.markup);
    }
    return is_wide;
}

static const char *quantity_name(const trace_set *set)
{
    return set->axis == AGAINST_N             ? "largest error"
           : set->quantity == TRACE_ERRORS    ? "absolute error"
           : set->quantity == TRACE_RESIDUALS ? "absolute residual"
                                              : "";
}

void add_panel_axis(const picture *p, slong panel, bool as_heading)
{
    text *t = p->text;
    const slong column = picture_column(p, panel, 0);
    const range r = picture_range(p, column, p->layers);
    const bool logarithmic = picture_is_logarithmic(p);
    if (logarithmic) {
        add_range(p, 'y', r, VALUE_DIGITS);
        text_format(t, "set ytics 1e%ld\n",
                    (slong)ceil((log10(r.high) - log10(r.low) - 0.01) / MOST_TICS));
    } else {
        add_value_axis(p, 'y', r);
    }
    label l = name_of_axis(p, column, p->layers);
    const char *name = text_string(&l.markup);
    if (p->kind->characters)
        text_format(t, "set title '%s%s%s'\n", quantity_name(p->set), logarithmic ? " of " : "",
                    name);
    else if (logarithmic)
        text_format(t, "set title '%s' offset 0,-0.6\n", name);
    else if (as_heading)
        text_format(t, "set label 1 '%s' at graph 0,1 offset -1.5,1\n", name);
    else
        text_format(t, "set ylabel '%s' norotate offset 0.4,0\n", name);
    text_clear(&l.markup);
}

static label add_position_axis(const picture *p)
{
    const trace_set *set = p->set;
    const char *time = set->model->time_name;
    add_range(p, 'x', (range){set->low, set->high}, 15);
    const double step = fmax(tic_step(set->high - set->low), set->axis == AGAINST_N);
    text_format(p->text, "set xtics %s\nset format x '%%.12g'\n", rough(step).string);
    label l = {0};
    if (set->axis == AGAINST_HBAR) {
        label_add_name(&l, p, "ħ", "hbar");
    } else if (set->axis == AGAINST_N) {
        label_add_name(&l, p, "n", "n");
        label_add(&l, " (error up to ");
        label_add_name(&l, p, time, time);
        label_add(&l, " = ");
        label_add_rational(&l, p, set->time);
        label_add(&l, ")");
    } else {
        label_add_name(&l, p, time, time);
    }
    return l;
}

void add_shared_axes(const picture *p)
{
    text *t = p->text;
    const bool plain = p->kind->characters;
    text_add(t, "set tics nomirror out scale 0.6\nset border 3\nset clip two\n");
    text_add(t, plain ? "set tics scale 0\n" : "set minussign\n");
    if (p->is_phase)
        add_value_axis(p, 'x', picture_range(p, 0, 1));
    label across = p->is_phase ? name_of_axis(p, 0, 1) : add_position_axis(p);
    text_format(t, "set xlabel '%s'\n", text_string(&across.markup));
    text_clear(&across.markup);
    if (picture_is_logarithmic(p))
        text_format(t, "set logscale y\nset format y '%s'\nunset mytics\n",
                    plain ? "1e%L" : "10^{%L}");
    if (plain)
        return;
    if (picture_is_logarithmic(p))
        text_format(t, "set ylabel '%s'\n", quantity_name(p->set));
    else
        text_format(t, "set %szeroaxis linetype 1 linecolor rgb '#BBBBBB' linewidth 0.7\n",
                    p->is_phase ? "" : "x");
}
