#include <varit/write.h>

#include "api/context.h"
#include "emit/format.h"
#include "emit/report.h"
#include "emit/show.h"

typedef struct {
    receiver receiver;
    sink sink;
    const output_format *format;
    study study;
} writing;

static bool pass_on(receiver *base, sheet *s, bool last)
{
    writing *w = (writing *)base;
    w->format->write_sheet(&w->sink, s, last);
    return last ? sink_flush(&w->sink) : sink_drain(&w->sink); /* notes come after the table */
}

static varit_status run(FILE *out, const varit_model *model, varit_context *context,
                        output_kind kind, curve_number number, void (*write)(writing *))
{
    job *j = context_start(context);
    writing w = {.receiver.take = pass_on,
                 .sink = {.stream = out, .job = j},
                 .format = format_find(context->request.format, kind, j)};
    if (w.format != NULL && study_init(&w.study, model, &context->request, number, j)) {
        w.receiver.readable = w.format->readable;
        write(&w);
    }
    study_clear(&w.study);
    sink_close(&w.sink);
    return context_finish(context);
}

static void write_eval(writing *w)
{
    report_eval(&w->receiver, &w->study);
}

static void write_compare(writing *w)
{
    report_compare(&w->receiver, &w->study);
}

static void write_horizon(writing *w)
{
    report_horizon(&w->receiver, &w->study);
}

static void write_formula(writing *w)
{
    if (w->format->write_code != NULL) {
        code_plan plan;
        if (code_plan_init(&plan, &w->study))
            w->format->write_code(&w->sink, &plan);
        code_plan_clear(&plan);
        return;
    }
    formula f;
    if (formula_make(&f, &w->study, w->format->readable ? FOR_READING : FOR_PARSING))
        w->format->write_formula(&w->sink, &f);
    formula_clear(&f);
}

static void write_picture(writing *w)
{
    trace_set set;
    if (traces_make(&set, &w->study))
        write_plot(&w->sink, &w->study, &set, w->format->picture);
    traces_clear(&set);
}

static void write_show(writing *w)
{
    if (w->study.curves->method->kind == KIND_ITERATION)
        w->format->write_model(&w->sink, &w->study);
    else
        job_record(w->study.job, VARIT_BAD_INPUT,
                   "show gives the multipliers of an iteration; use -m sam, rvim or irvim");
}

varit_status varit_write_formula(FILE *out, const varit_model *model, varit_context *context)
{
    return run(out, model, context, OUTPUT_FORMULA, ONE_CURVE, write_formula);
}

varit_status varit_write_eval(FILE *out, const varit_model *model, varit_context *context)
{
    return run(out, model, context, OUTPUT_TABLE, ONE_CURVE, write_eval);
}

varit_status varit_write_compare(FILE *out, const varit_model *model, varit_context *context)
{
    return run(out, model, context, OUTPUT_TABLE, MANY_CURVES, write_compare);
}

varit_status varit_write_horizon(FILE *out, const varit_model *model, varit_context *context)
{
    return run(out, model, context, OUTPUT_TABLE, MANY_CURVES, write_horizon);
}

varit_status varit_write_plot(FILE *out, const varit_model *model, varit_context *context)
{
    return run(out, model, context, OUTPUT_PLOT, MANY_CURVES, write_picture);
}

varit_status varit_write_show(FILE *out, const varit_model *model, varit_context *context)
{
    return run(out, model, context, OUTPUT_MODEL, ONE_CURVE, write_show);
}

varit_status varit_write_models(FILE *out, varit_context *context)
{
    sink s = {.stream = out, .job = context_start(context)};
    write_bundled_list(&s);
    sink_close(&s);
    return context_finish(context);
}
