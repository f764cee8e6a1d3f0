#include "emit/table/report.h"

#include "analysis/commands/horizon.h"
#include "support/rational.h"

static void add_time(text *out, const horizons *h, const event *e)
{
    enum { LIMIT_DIGITS = 12 };
    if (!fmpq_equal(&e->distance, h->limit)) {
        text_add_event_time(out, h->problem, h->direction, &e->distance, h->digits);
        return;
    }
    fmpq_t time;
    fmpq_init(time);
    time_at_distance(time, h->problem->t0, h->direction, h->limit);
    text_add_rational_decimal(out, time, LIMIT_DIGITS);
    fmpq_clear(time);
}

static void add_row(text *row, const horizons *h, slong index, bool readable)
{
    const problem *s = h->problem;
    const event *crossing = h->crossings + index;
    const char *beyond = h->direction < 0 ? "< " : "> ";
    report_add_approximant_cells(row, s->approximants[index / s->states], readable);
    text_format(row, "%s,", s->model->variables[index % s->states].name);
    if (crossing->kind == EVENT_NONE)
        text_add(row, readable ? beyond : "inf");
    if (crossing->kind != EVENT_NONE || readable)
        add_time(row, h, crossing);
    if (readable) {
        const event *negative = h->negatives + index;
        text_add(row, ",");
        if (negative->kind == EVENT_FOUND || !fmpq_equal(&negative->distance, h->limit)) {
            text_add(row, negative->kind == EVENT_FOUND ? "" : beyond);
            add_time(row, h, negative);
        } else {
            text_add(row, "-");
        }
    }
    text_add(row, "\n");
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
            text_add_approximant(out, s->approximants[c]);
        text_add(out, " cannot be followed past t = ");
        add_time(out, h, ended);
        text_add(
            out,
            ", which is given as the horizon of the variables still within the tolerance there.\n");
    }
    if (unreached == NULL)
        return;
    text_format(out, "%s: the error never passes the tolerance up to t = ",
                !readable          ? "inf"
                : h->direction < 0 ? "A horizon with <"
                                   : "A horizon with >");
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
    table_add_column(out, CELL_NAME, NULL, "variable");
    table_add_column(out, CELL_NUMBER, NULL, "horizon");
    if (readable) {
        table_add_column(out, CELL_NUMBER, NULL, "negative from");
        text_add(&out->notes, "negative from: when it first goes below 0 while the solution does "
                              "not; - if not by t = ");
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
            add_row(&out.rows, &h, index, to->readable);
        ok = to->take(to, &out, true);
    }
    for (const char *line = text_string(&out.notes); ok && !to->readable && *line != '\0';
         line = strchr(line, '\n') + 1)
        job_note(s->job, "%.*s", (int)strcspn(line, "\n"), line);
    horizons_clear(&h);
    table_clear(&out);
    return ok;
}
