#include "emit/plot/plot.h"

#include "emit/plot/axes.h"
#include "emit/plot/ranges.h"
#include "emit/plot/styles.h"
#include "support/decimal.h"

/* In inches. A panel that stands alone is larger. */
static const double PANEL_WIDTH = 2.35, PANEL_HEIGHT = 2.0, ALONE = 1.4, LEFT = 0.95, RIGHT = 0.25,
                    BELOW = 0.7, ABOVE = 0.2, HEADING = 0.25, KEY_ROW = 0.22, KEY_SAMPLE = 0.85,
                    KEY_CHARACTER = 0.085;

static void add_data(sink *out, const picture *p)
{
    static const char *const positions[] = {
        [AGAINST_TIME] = "t", [AGAINST_N] = "n", [AGAINST_HBAR] = "hbar"};
    text *t = p->text;
    for (slong k = 0; k < p->set->count; k++) {
        const trace *curve = p->set->traces + k;
        text_format(t, "$curve%ld << END\n# %s", k + 1, positions[p->set->axis]);
        for (slong i = 0; i < p->shown_count; i++)
            text_format(t, " %s", p->set->model->variables[p->shown[i]].ascii);
        for (slong point = 0; point < curve->count && sink_drain(out); point++) {
            text_add(t, "\n");
            text_add_double(t, curve->positions[point], 15);
            for (slong i = 0; i < p->shown_count; i++) {
                const double value = picture_value(p, curve, point, i);
                text_add(t, " ");
                if (isnan(value))
                    text_add(t, "NaN");
                else
                    text_add_double(t, value,
                                    picture_is_logarithmic(p) ? ERROR_DIGITS : VALUE_DIGITS);
            }
        }
        text_add(t, "\nEND\n");
    }
}

static bool has_points(const picture *p, const trace *t, slong column, slong first, slong step)
{
    for (slong k = first; k < t->count; k += step)
        if (!isnan(picture_value(p, t, k, column)))
            return true;
    return false;
}

static void add_letter(const picture *p, slong curve)
{
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    if (p->kind->characters)
        text_format(p->text, " pointtype '%c'", letters[curve % (COUNT_OF(letters) - 1)]);
}

/* Each curve has its markers at places of its own, so curves that coincide all show. Against n the
 * markers are the data, and their hollow shapes show through each other. */
static void add_curve(const picture *p, const legend *l, slong panel, slong curve, bool markers)
{
    enum { MARKERS_ON_A_CURVE = 6 }; /* enough to follow it, and few enough to leave it visible */
    const trace *t = p->set->traces + curve / p->layers;
    const slong column = picture_column(p, panel, curve % p->layers);
    const bool at_each = !markers || (p->set->axis == AGAINST_N && !p->kind->characters);
    const slong step =
        at_each ? 1 : FLINT_MAX(t->count / MARKERS_ON_A_CURVE, FLINT_MIN(l->curve_count, t->count));
    const slong first = (2 * curve + 1) * step / (2 * l->curve_count);
    if (!has_points(p, t, column, first, step))
        return;
    text_format(p->text, "$curve%ld", curve / p->layers + 1);
    if (step > 1)
        text_format(p->text, " every %ld::%ld", step, first);
    text_format(p->text, " using %d:%ld with %s", p->is_phase ? 2 : 1, column + 2,
                markers ? "points" : "lines");
    add_style_reference(p, curve);
    if (markers)
        add_letter(p, curve);
    text_add(p->text, " notitle, \\\n     ");
}

static void add_panel(const picture *p, const legend *l, slong panel, bool has_headings)
{
    text *t = p->text;
    text_add(t, "\n");
    add_panel_axis(p, panel, has_headings);
    text_add(t, "plot ");
    /* The solution comes last, since a few dashed lines would cover it between them. */
    for (int solutions = 0; solutions < 2; solutions++)
        for (slong curve = 0; curve < l->curve_count; curve++)
            if (trace_is_solution(p->set->traces + curve / p->layers) == solutions)
                add_curve(p, l, panel, curve, false);
    for (slong curve = 0; curve < l->curve_count; curve++)
        if (l->styles[curve].marker != NO_MARKER)
            add_curve(p, l, panel, curve, true);
    if (panel > 0 && !p->kind->characters) {
        text_add(t, "NaN notitle\n");
        return;
    }
    for (const key_entry *e = l->entries; e < l->entries + l->entry_count; e++) {
        text_format(t, "%sNaN with %s", e > l->entries ? ", \\\n     " : "",
                    l->styles[e->style].marker != NO_MARKER ? "linespoints" : "lines");
        add_style_reference(p, e->style);
        add_letter(p, e->style);
        text_format(t, " title '%s'", text_string(&e->label.markup));
    }
    text_add(t, p->kind->characters ? "\nprint ''\n" : "\nunset key\n");
}

/* The length of the step to a point of a phase plane, with each axis as 1; 0 outside the frame. */
static double step_length(const picture *p, const trace *t, slong point, const range frame[2])
{
    double length = 0;
    for (slong axis = 0; axis < 2; axis++) {
        const double from = picture_value(p, t, point - 1, axis);
        const double to = picture_value(p, t, point, axis);
        const range r = frame[axis];
        if (!(from >= r.low && from <= r.high && to >= r.low && to <= r.high))
            return 0;
        length = hypot(length, (to - from) / (r.high - r.low));
    }
    return length;
}

/* A phase plane has no time, so an arrowhead on each solution shows which way that runs. */
static void add_arrow(const picture *p, const trace *t, const style *s)
{
    static const double PLACE = 0.3; /* of its length: clear of the start, and of a limit cycle */
    const range frame[2] = {picture_range(p, 0, 1), picture_range(p, 1, 1)};
    double left = 0;
    for (slong k = 1; k < t->count; k++)
        left += PLACE * step_length(p, t, k, frame);
    for (slong k = 1; k < t->count && left > 0; k++) {
        left -= step_length(p, t, k, frame);
        if (left > 0)
            continue;
        const slong later = t->positions[k] > t->positions[k - 1] ? k : k - 1;
        const slong earlier = 2 * k - 1 - later;
        text_format(p->text,
                    "set arrow from %s,%s to %s,%s filled size graph 0.035,20 fixed front "
                    "linecolor rgb '#%06X'\n",
                    rounded(picture_value(p, t, earlier, 0), VALUE_DIGITS).string,
                    rounded(picture_value(p, t, earlier, 1), VALUE_DIGITS).string,
                    rounded(picture_value(p, t, later, 0), VALUE_DIGITS).string,
                    rounded(picture_value(p, t, later, 1), VALUE_DIGITS).string, s->colour);
    }
}

static slong widest_entry(const legend *l)
{
    slong width = 0;
    for (slong i = 0; i < l->entry_count; i++)
        width = FLINT_MAX(width, l->entries[i].label.width);
    return width;
}

static void add_terminal(const picture *p, double width, double height)
{
    const bool is_chosen = p->kind->terminal != NULL;
    const double units = is_chosen ? p->kind->units_per_inch : 1;
    text_format(p->text, "%sset terminal %s size %s,%s\n%s",
                is_chosen ? "" : "# For a file, take the marks off the next two lines.\n# ",
                is_chosen ? p->kind->terminal : "pdfcairo font 'sans,14'",
                rounded(units > 1 ? round(width * units) : width, 5).string,
                rounded(units > 1 ? round(height * units) : height, 5).string,
                is_chosen ? "" : "# set output 'figure.pdf'\n");
}

/* The key is above several panels, and beside a single one. */
static void add_layout(const picture *p, const legend *l, bool has_headings)
{
    text *t = p->text;
    const bool alone = p->panels == 1;
    const slong columns = p->panels == 4 ? 2 : FLINT_MAX(FLINT_MIN(p->panels, 3), 1);
    const slong rows = (p->panels + columns - 1) / columns;
    const double scale = alone ? ALONE : 1;
    const double entry = KEY_SAMPLE + KEY_CHARACTER * (double)widest_entry(l);
    const double right = RIGHT + (alone ? fmax(entry, KEY_CHARACTER * (double)l->title.width) : 0);
    const double width = (double)columns * (LEFT + scale * PANEL_WIDTH) + right;
    const slong per_row = alone ? 1 : (slong)fmax(width / entry - 0.5, 1);
    const slong key_rows = (l->entry_count + per_row - 1) / per_row;
    const double key = KEY_ROW * (double)(key_rows + (l->title.width > 0));
    const double heading = has_headings ? HEADING : 0;
    const double top = ABOVE + heading + (alone ? 0 : key);
    const double height =
        fmax((double)rows * (scale * PANEL_HEIGHT + BELOW + heading) - heading, key + ABOVE) + top;
    add_terminal(p, width, height);
    text_format(t,
                "set key at screen %s,%s %s top vertical maxrows %ld spacing 1.15 samplen 4 "
                "reverse Left%s\n",
                rough(alone ? 1 - (right - RIGHT / 2) / width : 0.5).string,
                rough(1 - (alone ? top : 0.08) / height).string, alone ? "left" : "center",
                key_rows, alone ? "" : " width 1");
    if (l->title.width > 0)
        text_format(t, "set key title '%s'\n", text_string(&l->title.markup));
    text_format(t, "set multiplot layout %ld,%ld margins %s,%s,%s,%s spacing %s,%s\n", rows,
                columns, rough(LEFT / width).string, rough(1 - right / width).string,
                rough(BELOW / height).string, rough(1 - top / height).string,
                rough(LEFT / width).string, rough((BELOW + heading) / height).string);
}

/* Each panel has the key under it, and grows by its rows. */
static void add_character_layout(const picture *p, const legend *l)
{
    enum { COLUMNS = 79, ROWS = 23 }; /* with one row of the key, a standard terminal */
    enum { SAMPLE = 14 };             /* the columns of an entry, besides its words */
    const slong per_row = FLINT_MAX((COLUMNS - SAMPLE) / (widest_entry(l) + SAMPLE), 1);
    text_format(p->text,
                "set terminal %s size %d,%ld\nset print '-'\nset key below horizontal width 2\n",
                p->kind->terminal, COLUMNS, ROWS + (l->entry_count + per_row - 1) / per_row);
}

static void choose_states(picture *p, const job *j)
{
    const trace_set *set = p->set;
    const bool overlay = set->request->overlay;
    const slong most = overlay ? MOST_COLOURED : MOST_PANELS;
    p->is_phase = set->request->phase[0] != NULL;
    for (slong i = 0; i < (p->is_phase ? 2 : set->model->system.count); i++) {
        if (set->quantity == TRACE_RESIDUALS && set->model->variables[i].derivative > 0)
            continue;
        if (p->shown_count == most) {
            job_note(j, "only the first %ld states are drawn", most);
            break;
        }
        p->shown[p->shown_count++] = p->is_phase ? set->phase[i] : i;
    }
    p->panels = overlay || p->is_phase ? 1 : p->shown_count;
    p->layers = overlay ? FLINT_MAX(p->shown_count, 1) : 1;
}

void write_plot(sink *out, const trace_set *set, const picture_kind *kind)
{
    picture p = {.text = &out->text, .set = set, .kind = kind};
    choose_states(&p, out->job);
    const bool has_headings = picture_has_headings(&p);
    legend l;
    legend_init(&l, &p);
    text_add(p.text, "# A figure from varit, for gnuplot 5.\nset encoding utf8\n");
    add_data(out, &p);
    text_add(p.text, "\n");
    add_styles(&p, &l);
    add_shared_axes(&p);
    for (slong k = 0; k < set->count && p.is_phase && !kind->characters; k++)
        if (trace_is_solution(set->traces + k))
            add_arrow(&p, set->traces + k, l.styles + k);
    if (kind->characters)
        add_character_layout(&p, &l);
    else
        add_layout(&p, &l, has_headings);
    for (slong i = 0; i < p.panels; i++)
        add_panel(&p, &l, i, has_headings);
    text_add(p.text, kind->characters ? "" : "unset multiplot\n");
    legend_clear(&l);
}
