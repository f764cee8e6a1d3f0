#include "emit/plot/plot.h"

#include "support/decimal.h"
#include "support/rational.h"

enum { MOST_PANELS = 24 }; /* eight rows of three, already taller than a page */
enum { MOST_TICS = 6 };    /* more labels would crowd a panel */
enum { DATA_DIGITS = 8 };  /* as many as the traces are computed to */

/* In inches. */
static const double PANEL_WIDTH = 2.35, PANEL_HEIGHT = 2.0, LEFT = 0.95, RIGHT = 0.25, BELOW = 0.7,
                    LEGEND_ROW = 0.22, LEGEND_ENTRY = 2.1;

typedef struct {
    text *text;
    const problem *problem;
    const trace_set *set;
    const picture_kind *kind;
    slong panels, columns, rows;
} picture;

typedef struct {
    double low, high;
} range;

static bool is_drawn(double value, bool logarithmic)
{
    return fabs(value) < 1e300 && (!logarithmic || value > 1e-300);
}

static range range_of(const picture *p, const trace *t, slong state)
{
    range r = {INFINITY, -INFINITY};
    for (slong k = 0; k < t->count; k++) {
        const double value = t->values[k * p->problem->states + state];
        if (is_drawn(value, p->set->kind != TRACE_VALUES))
            r = (range){fmin(r.low, value), fmax(r.high, value)};
    }
    return r;
}

/* The solution's range, widened toward the other curves by at most its own height each way. */
static range value_range(const picture *p, slong state)
{
    const range first = range_of(p, p->set->traces, state);
    if (first.low > first.high)
        return (range){0, 1};
    range all = first;
    for (slong k = 1; k < p->set->count; k++) {
        const range other = range_of(p, p->set->traces + k, state);
        all = (range){fmin(all.low, other.low), fmax(all.high, other.high)};
    }
    const double size = fmax(fabs(first.low), fabs(first.high));
    const double height = first.high - first.low > 1e-6 * size ? first.high - first.low
                          : size > 0                           ? size
                                                               : 1;
    const range r = {fmax(all.low, first.low - height), fmin(all.high, first.high + height)};
    const double margin = 0.05 * fmax(r.high - r.low, height);
    return (range){r.low - margin, r.high + margin};
}

/* Whole decades that show the top of every curve, unless it has diverged far past the states. */
static range error_range(const picture *p, slong state)
{
    range all = {INFINITY, -INFINITY};
    double lowest_top = INFINITY;
    for (slong k = 0; k < p->set->count; k++) {
        const range r = range_of(p, p->set->traces + k, state);
        all = (range){fmin(all.low, r.low), fmax(all.high, r.high)};
        lowest_top = r.high > 0 ? fmin(lowest_top, r.high) : lowest_top;
    }
    if (all.low > all.high)
        return (range){1e-16, 1};
    const double ceiling = 1e4 * exp2(p->problem->log2_size);
    const double high = fmin(all.high, fmax(ceiling, 1e4 * all.low));
    const double low =
        p->set->kind == TRACE_CONVERGENCE ? all.low : fmax(all.low, fmin(lowest_top, high) * 1e-10);
    return (range){pow(10, floor(log10(low))), pow(10, floor(log10(high)) + 1)};
}

static void add_data(sink *out, const picture *p)
{
    text *t = p->text;
    for (slong k = 0; k < p->set->count; k++) {
        const trace *approximant_data = p->set->traces + k;
        text_format(t, "$curve%ld << END\n# %s", k + 1,
                    p->set->kind == TRACE_CONVERGENCE ? "n" : "t");
        for (slong i = 0; i < p->panels; i++)
            text_format(t, " %s", p->problem->model->variables[i].ascii);
        for (slong point = 0; point < approximant_data->count && sink_drain(out); point++) {
            text_add(t, "\n");
            text_add_double(t, approximant_data->positions[point], 15);
            for (slong i = 0; i < p->panels; i++) {
                const double value = approximant_data->values[point * p->problem->states + i];
                text_add(t, " ");
                if (is_drawn(value, p->set->kind != TRACE_VALUES))
                    text_add_double(t, value, p->set->kind == TRACE_VALUES ? DATA_DIGITS : 4);
                else
                    text_add(t, "NaN");
            }
        }
        text_add(t, "\nEND\n");
    }
}

static bool is_solution(const trace *t)
{
    return t->approximant.method->family->is_solution;
}

/* Dashes tell curves apart without colour, and markers do when the dashes run out. The colours are
 * Okabe and Ito's, which the colour-blind can tell apart. */
static void add_styles(const picture *p)
{
    static const char *const colours[] = {"#D55E00", "#0072B2", "#009E73",
                                          "#CC79A7", "#E69F00", "#56B4E9"};
    static const char *const dashes[] = {"(2,4)", "(9,5)", "(12,4,2,4)", "(20,6)",
                                         "(10,3,2,3,2,3)"};
    static const int markers[] = {6, 5, 8, 13, 10, 7, 4, 9, 12, 11, 2, 1};
    const slong first = is_solution(p->set->traces);
    for (slong k = 0; k < p->set->count && !p->kind->characters; k++) {
        const slong style = k - first;
        text_format(p->text, "set style line %ld ", k + 1);
        if (style < 0) {
            text_add(p->text, "linecolor rgb '#000000' linewidth 1.2\n");
            continue;
        }
        text_format(p->text,
                    "linecolor rgb '%s' linewidth 2 dashtype %s pointtype %d pointsize 0.6",
                    colours[style % COUNT_OF(colours)], dashes[style % COUNT_OF(dashes)],
                    markers[style % COUNT_OF(markers)]);
        if (p->set->kind != TRACE_CONVERGENCE)
            text_format(p->text, " pointinterval %ld", p->set->traces[k].count / 10 + 1);
        text_add(p->text, "\n");
    }
}

/* The round step that cuts a length into at most six. */
static double tic_step(double length)
{
    const double least = length / MOST_TICS;
    const double decade = pow(10, floor(log10(least)));
    return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}

/* Within single quotes. gnuplot cannot read two primes in a row there, even doubled, so they come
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

static void add_name(const picture *p, const char *name, const char *ascii)
{
    if (p->kind->characters)
        add_quoted(p->text, ascii);
    else
        add_italic(p->text, name);
}

/* The axis counts in units of 10^power. */
static void add_label(const picture *p, slong state, slong power)
{
    static const char *const leads[] = {"", "absolute error of ", "largest error of "};
    const variable *v = p->problem->model->variables + state;
    text *t = p->text;
    const bool plain = p->kind->characters;
    text_format(t, "set %s '%s", plain ? "title" : "ylabel", leads[p->set->kind]);
    add_name(p, v->name, v->ascii);
    text_format(t, power == 0 ? "'\n" : plain ? " / 1e%ld'\n" : " / 10^{%ld}'\n", power);
}

/* Very large or small values get short labels, with their power of ten in the axis's name. */
static slong add_value_tics(text *t, range r)
{
    const double step = tic_step(r.high - r.low);
    const double size = fmax(fabs(r.low), fabs(r.high));
    const slong power = size >= 1e5 || size < 1e-2 ? (slong)floor(log10(size)) : 0;
    if (power == 0) {
        text_format(t, "set ytics %s\nset format y '%%.%ldf'\n", rough(step).string,
                    (slong)fmax(-floor(log10(step) + 0.01), 0));
        return 0;
    }
    const slong first = (slong)ceil(r.low / step);
    for (slong k = first; (double)k * step <= r.high; k++)
        text_format(t, "%s'%s' %s", k == first ? "set ytics (" : ", ",
                    rounded((double)k * step / pow(10, (double)power), DATA_DIGITS).string,
                    rounded((double)k * step, DATA_DIGITS).string);
    text_add(t, ")\n");
    return power;
}

static void add_axis(const picture *p, slong state)
{
    const bool values = p->set->kind == TRACE_VALUES;
    const range r = values ? value_range(p, state) : error_range(p, state);
    text_format(p->text, "set yrange [%s:%s]\n", rounded(r.low, DATA_DIGITS).string,
                rounded(r.high, DATA_DIGITS).string);
    if (!values)
        text_format(p->text, "set ytics 1e%ld\n",
                    (slong)ceil((log10(r.high) - log10(r.low) - 0.01) / MOST_TICS));
    add_label(p, state, values ? add_value_tics(p->text, r) : 0);
}

static void add_panel(const picture *p, slong state)
{
    enum { MOST_BY_DASHES = 4 }; /* more curves are hard to tell apart without markers */
    const trace_set *set = p->set;
    text *t = p->text;
    text_add(t, "\n");
    add_axis(p, state);
    for (slong k = 0; k < set->count; k++) {
        const approximant c = set->traces[k].approximant;
        const bool marked = set->kind == TRACE_CONVERGENCE
                                ? c.method->family->takes_n
                                : set->count > MOST_BY_DASHES && !is_solution(set->traces + k);
        text_format(t, "%s$curve%ld using 1:%ld with %s %s %ld title '%s",
                    k == 0 ? "plot " : ", \\\n     ", k + 1, state + 2,
                    marked && !p->kind->characters ? "linespoints" : "lines",
                    p->kind->characters ? "linetype" : "linestyle", k + 1, c.method->label);
        if (problem_sets_degrees(p->problem, c.method))
            text_format(t, " [%ld/%ld]", p->problem->degrees->numerator,
                        p->problem->degrees->denominator);
        else if (c.method->family->takes_n && set->kind != TRACE_CONVERGENCE)
            text_format(t, ", n = %ld", c.n);
        text_add(t, "'");
    }
    text_add(t, p->kind->characters ? "\nprint ''\n" : state == 0 ? "\nunset key\n" : "\n");
}

static void add_layout(const picture *p)
{
    text *t = p->text;
    const double width = fmax((double)p->columns, 1.4) * (LEFT + PANEL_WIDTH) + RIGHT;
    const slong per_row = (slong)fmin(width / LEGEND_ENTRY, (double)p->set->count);
    const slong legend_rows = (p->set->count + per_row - 1) / per_row;
    const double top = 0.2 + LEGEND_ROW * (double)legend_rows;
    const double height = (double)p->rows * (PANEL_HEIGHT + BELOW) + top;
    const double units = p->kind->terminal != NULL ? p->kind->units_per_inch : 1;
    text_format(
        t, "%sset terminal %s size %s,%s\n",
        p->kind->terminal != NULL ? "" : "# For a file, take the marks off the next two lines.\n# ",
        p->kind->terminal != NULL ? p->kind->terminal : "pdfcairo font 'sans,14'",
        rounded(units > 1 ? round(width * units) : width, 5).string,
        rounded(units > 1 ? round(height * units) : height, 5).string);
    text_add(t, p->kind->terminal != NULL ? "" : "# set output 'figure.pdf'\n");
    text_format(
        t,
        "set key at screen 0.5,%s center top vertical maxrows %ld samplen 4 reverse Left width 1\n",
        rough(1 - 0.08 / height).string, legend_rows);
    text_format(t, "set multiplot layout %ld,%ld margins %s,%s,%s,%s spacing %s,%s\n", p->rows,
                p->columns, rough(LEFT / width).string, rough(1 - RIGHT / width).string,
                rough(BELOW / height).string, rough(1 - top / height).string,
                rough(LEFT / width).string, rough(BELOW / height).string);
}

static void add_time_axis(const picture *p)
{
    const trace_set *set = p->set;
    text *t = p->text;
    text_format(t, "set xrange [%s:%s]\n", rounded(set->low, 15).string,
                rounded(set->high, 15).string);
    const double step = fmax(tic_step(set->high - set->low), set->kind == TRACE_CONVERGENCE);
    text_format(t, "set xtics %s\nset format x '%%.12g'\n", rough(step).string);
    const char *time = p->problem->model->time_name;
    text_add(t, "set xlabel '");
    if (set->kind == TRACE_CONVERGENCE) {
        add_name(p, "n", "n");
        text_add(t, " (error up to ");
        add_name(p, time, time);
        text_add(t, " = ");
        text_add_rational_decimal(t, set->until, 4);
        text_add(t, ")");
    } else {
        add_name(p, time, time);
    }
    text_add(t, "'\n");
}

void write_plot(sink *out, const problem *s, const trace_set *set, const picture_kind *kind)
{
    picture p = {&out->text, s, set, kind, FLINT_MIN(s->states, MOST_PANELS), 0, 0};
    p.columns = p.panels == 4 ? 2 : FLINT_MIN(p.panels, 3);
    p.rows = (p.panels + p.columns - 1) / p.columns;
    if (p.panels < s->states)
        job_note(s->job, "only the first %d states are drawn", MOST_PANELS);
    text *t = &out->text;
    text_add(t, "# A figure from varit, for gnuplot 5.\nset encoding utf8\n");
    add_data(out, &p);
    text_add(t, "\nset tics nomirror out scale 0.6\nset border 3\nset clip two\n");
    add_styles(&p);
    add_time_axis(&p);
    if (set->kind == TRACE_VALUES)
        text_add(t, kind->characters
                        ? ""
                        : "set xzeroaxis linetype 1 linecolor rgb '#BBBBBB' linewidth 0.7\n");
    else
        text_format(t, "set logscale y\nset format y '%s'\nunset mytics\n",
                    kind->characters ? "1e%L" : "10^{%L}");
    if (kind->characters)
        text_format(
            t,
            "set terminal %s\nset print '-'\nset key below horizontal width 2\nset tics scale 0\n",
            kind->terminal);
    else
        add_layout(&p);
    for (slong i = 0; i < p.panels; i++)
        add_panel(&p, i);
    text_add(t, kind->characters ? "" : "unset multiplot\n");
}
