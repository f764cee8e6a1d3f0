#include "emit/table/report.h"

#include "analysis/commands/evaluation.h"

/* Later batches are not known yet, so their columns get the room that a figure can take. */
static void reserve_widths(result_table *out, const evaluation *e)
{
    enum { DECORATION = 6 };  /* a sign, a point and "e-05" */
    enum { BOUND_WIDTH = 9 }; /* "1.23e-100" */
    enum { LAST_TIMES = 10 }; /* one of them is likely to have every decimal of the step */
    text time = {0};
    for (slong back = 1; back <= LAST_TIMES; back++) {
        text_truncate(&time, 0);
        numeral value = evaluation_time(e, FLINT_MAX(e->grid.count - back, 0));
        text_add_numeral(&time, &value);
        numeral_clear(&value);
        out->columns->width = FLINT_MAX(out->columns->width, time.length);
    }
    text_clear(&time);
    for (slong c = 1; c < out->count; c++)
        out->columns[c].width =
            c <= e->figures.count ? e->figures.digits + DECORATION : BOUND_WIDTH;
}

static void describe(result_table *out, const evaluation *e, bool readable)
{
    const problem *s = e->problem;
    const approximant c = s->approximants[0];
    text_add_subject(&out->title, s);
    table_add_fact(out, "method", cell_word(c.method->name));
    table_add_fact(out, "n", report_n_cell(c));
    out->keys = 1;
    table_add_column(out, ALIGN_RIGHT, NULL, readable ? s->model->time_name : "t");
    for (slong i = 0; i < e->figures.count; i++)
        table_add_column(out, ALIGN_RIGHT, s->model->variables + i, "");
    for (slong i = 0; i < s->states && s->request->certify; i++)
        table_add_column(out, ALIGN_RIGHT, s->model->variables + i, "bound");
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
        describe(&out, &e, to->readable);
    numeral_list values = {0};
    while (ok && !evaluation_is_done(&e)) {
        ok = evaluation_add_block(&e, &values);
        table_add_numbers(&out, &values);
        ok = ok && to->take(to, &out, evaluation_is_done(&e));
        table_end_batch(&out);
    }
    numeral_list_clear(&values);
    ok = ok && evaluation_finish(&e);
    evaluation_clear(&e);
    table_clear(&out);
    return ok;
}
