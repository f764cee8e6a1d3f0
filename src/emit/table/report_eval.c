#include "emit/table/report.h"

#include "analysis/commands/evaluation.h"

/* Later batches are not known yet, so their columns get the room that a figure can take. */
static void reserve_widths(result_table *out, const evaluation *e)
{
    enum { DECORATION = 6, BOUND_WIDTH = 9 };
    text time = {0};
    for (slong back = 1; back <= 10; back++) {
        text_truncate(&time, 0);
        evaluation_add_time(e, &time, FLINT_MAX(e->grid.count - back, 0));
        out->columns->width = FLINT_MAX(out->columns->width, time.length);
    }
    text_clear(&time);
    for (slong c = 1; c < out->count; c++)
        out->columns[c].width =
            c <= e->figures.count ? e->figures.digits + DECORATION : BOUND_WIDTH;
}

static void describe(result_table *out, const evaluation *e)
{
    const problem *s = e->problem;
    const approximant c = s->approximants[0];
    text_add_subject(&out->title, s);
    text_format(&out->facts, " \"method\": \"%s\",", c.method->name);
    if (c.method->family->takes_n)
        text_format(&out->facts, " \"n\": %ld,", c.n);
    else
        text_add(&out->facts, " \"n\": null,");
    out->keys = 1;
    table_add_column(out, CELL_NUMBER, NULL, "t");
    for (slong i = 0; i < e->figures.count; i++)
        table_add_column(out, CELL_NUMBER, s->model->variables + i, "");
    for (slong i = 0; i < s->states && s->request->certify; i++)
        table_add_column(out, CELL_NUMBER, s->model->variables + i, "bound");
    if (e->grid.count > e->block)
        reserve_widths(out, e);
}

bool report_eval(receiver *to, const problem *s)
{
    evaluation e;
    result_table out;
    report_begin(&out, s);
    bool ok = evaluation_init(&e, s);
    if (ok)
        describe(&out, &e);
    while (ok && !evaluation_is_done(&e)) {
        text_truncate(&out.rows, 0);
        ok = evaluation_add_block(&e, &out.rows) && to->take(to, &out, evaluation_is_done(&e));
        out.batches++;
    }
    ok = ok && evaluation_finish(&e);
    evaluation_clear(&e);
    table_clear(&out);
    return ok;
}
