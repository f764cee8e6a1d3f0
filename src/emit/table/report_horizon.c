#include "emit/table/report.h"

#include "analysis/commands/horizon.h"
#include "support/rational.h"

static numeral time_of(const horizons *h, const event *e)
{
    enum { LIMIT_DIGITS = 12 }; /* as eval shows a time */
    if (!fmpq_equal(&e->distance, h->limit))
        return event_time(h->problem, h->direction, &e->distance, h->digits);
    fmpq_t time;
    fmpq_init(time);
    time_at_distance(time, h->problem->t0, h->direction, h->limit);
    const numeral n = numeral_from_rational(time, LIMIT_DIGITS);
    fmpq_clear(time);
    return n;
}

static void add_time(text *out, const horizons *h, const event *e)
{
    numeral time = time_of(h, e);
    text_add_numeral(out, &time);
    numeral_clear(&time);
}

/* For an event that had not come when the search for it ended. */
static cell beyond(const horizons *h, const event *e)
{
    return (cell){h->direction < 0 ? CELL_BEFORE : CELL_AFTER, .number = time_of(h, e)};
}

static cell crossing_cell(const horizons *h, const event *e, bool readable)
{
    if (e->kind != EVENT_NONE)
        return cell_number(time_of(h, e));
    return readable ? beyond(h, e) : cell_number((numeral){.kind = NUMERAL_INFINITY});
}

static cell negative_cell(const horizons *h, const event *e)
{
    if (e->kind == EVENT_FOUND)
        return cell_number(time_of(h, e));
    return fmpq_equal(&e->distance, h->limit) ? (cell){.kind = CELL_NONE} : beyond(h, e);
}

static void add_row(result_table *out, const horizons *h, slong index, bool readable)
{
    const problem *s = h->problem;
    report_add_approximant_cells(out, s->approximants[index / s->states], readable);
    table_add_cell(out, cell_name(s->model->variables + index % s->states));
    table_add_cell(out, crossing_cell(h, h->crossings + index, readable));
    if (readable)
        table_add_cell(out, negative_cell(h, h->negatives + index));
}

/* Lines on the horizons that are not crossings. */
static void add_remarks(text *out, const horizons *h, bool readable)
{
    const problem *s = h->problem;
    const event *unreached = NULL;
    for (slong c = 0; c < s->approximant_count; c++) {
        const event *ended = NULL;
        for (const event *e = h->crossings + c * s->states; e < h->crossings + (c + 1) * s->states;
             e++) {
            unreached = e->kind == EVENT_NONE ? e : unreached;
            ended = e->kind > EVENT_FOUND ? e : ended;
        }
        if (ended == NULL)
            continue;
        text_add(out, ended->kind == EVENT_SOLUTION_ENDS ? "The solution" : "");
        if (ended->kind != EVENT_SOLUTION_ENDS)
            text_add_approximant_of(out, s, s->approximants[c]);
        text_format(out, " cannot be followed past %s = ", s->model->time_name);
        add_time(out, h, ended);
        text_add(
            out,
            ", which is given as the horizon of the variables still within the tolerance there.\n");
    }
    if (unreached == NULL)
        return;
    text_format(out, "%s: the error never passes the tolerance up to %s = ",
                !readable          ? "inf"
                : h->direction < 0 ? "A horizon with <"
                                   : "A horizon with >",
                s->model->time_name);
    add_time(out, h, unreached);
    text_add(out, ", where the search stops (--until moves that).\n");
}

static void describe(result_table *out, const horizons *h, bool readable)
{
    const problem *s = h->problem;
    text_add(&out->title, "First time at which the absolute error passes ");
    text_add_rational(&out->title, &s->request->tolerance);
    text_add(&out->title, ", for ");
    report_add_setting(&out->title, s);
    report_add_number_fact(out, "tol", &s->request->tolerance);
    fmpq_t until;
    fmpq_init(until);
    time_at_distance(until, s->t0, h->direction, h->limit);
    report_add_number_fact(out, "until", until);
    out->keys = 3;
    report_add_approximant_columns(out);
    table_add_column(out, ALIGN_LEFT, NULL, "variable");
    table_add_column(out, ALIGN_RIGHT, NULL, "horizon");
    if (readable) {
        table_add_column(out, ALIGN_RIGHT, NULL, "negative from");
        text_format(&out->notes,
                    "negative from: when it first goes below 0 while the solution does "
                    "not; - if not by %s = ",
                    s->model->time_name);
        text_add_rational_decimal(&out->notes, until, h->digits);
        text_add(&out->notes, ".\n");
    }
    fmpq_clear(until);
    add_remarks(&out->notes, h, readable);
}

bool report_horizon(receiver *to, const problem *s)
{
    horizons h;
    result_table out;
    report_begin(&out, s);
    bool ok = horizons_find(&h, s, to->readable);
    if (ok) {
        describe(&out, &h, to->readable);
        for (slong index = 0; index < s->approximant_count * s->states; index++)
            add_row(&out, &h, index, to->readable);
        ok = to->take(to, &out, true);
    }
    for (const char *line = text_string(&out.notes); ok && !to->readable && *line != '\0';
         line = strchr(line, '\n') + 1)
        job_note(s->job, "%.*s", (int)strcspn(line, "\n"), line);
    horizons_clear(&h);
    table_clear(&out);
    return ok;
}
