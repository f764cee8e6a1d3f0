#include <varit/write.h>

#include "analysis/best/choice.h"
#include "analysis/traces/traces.h"
#include "api/context.h"
#include "emit/format.h"
#include "emit/formula_list.h"
#include "emit/show/show.h"
#include "emit/table/report.h"

typedef struct {
    receiver receiver;
    sink sink;
    const output_format *format;
    problem problem;
} writing;

static bool pass_on(receiver *base, result_table *s, bool last)
{
    writing *w = (writing *)base;
    w->format->write_table(&w->sink, s, last);
    return last ? sink_flush(&w->sink) : sink_drain(&w->sink); /* notes come after the table */
}

static varit_status run(FILE *out, const varit_model *model, varit_context *context,
                        output_kind kind, approximant_number number, void (*write)(writing *))
{
    job *j = context_start_on(context, model);
    writing w = {.receiver.take = pass_on};
    w.format = sink_open(&w.sink, out, j) ? format_find(context->request.format, kind, j) : NULL;
    if (w.format != NULL && problem_choose(&w.problem, model, &context->request, number, j)) {
        w.receiver.readable = w.format->readable;
        write(&w);
    }
    problem_clear(&w.problem);
    sink_close(&w.sink);
    return context_finish(context);
}

static void write_eval(writing *w)
{
    report_eval(&w->receiver, &w->problem);
}

static void write_tabulation(writing *w)
{
    report_table(&w->receiver, &w->problem);
}

static void write_compare(writing *w)
{
    report_compare(&w->receiver, &w->problem);
}

static void write_horizon(writing *w)
{
    report_horizon(&w->receiver, &w->problem);
}

static void write_code(writing *w)
{
    const problem *s = &w->problem;
    if (model_is_symbolic(s->model)) {
        job_record(s->job, VARIT_BAD_INPUT,
                   "code runs in doubles, and cannot hold a `symbol`; use `format` sympy");
        return;
    }
    if (s->request->components || s->approximant_count > 1) {
        job_record(s->job, VARIT_BAD_INPUT, "code gives %s, or choose another `format`",
                   s->request->components ? "the sum alone; drop `components`"
                                          : "one formula; give one `n`");
        return;
    }
    code_plan plan;
    if (code_plan_init(&plan, s))
        w->format->write_code(&w->sink, &plan);
    code_plan_clear(&plan);
}

static void write_formula(writing *w)
{
    if (w->format->write_code != NULL)
        write_code(w);
    else
        write_formulas(&w->sink, &w->problem, w->format);
}

static bool can_be_shown(const method *m)
{
    return m->scheme != NULL || method_is_resummation(m);
}

static void write_show(writing *w)
{
    if (can_be_shown(w->problem.approximants->method))
        w->format->write_model(&w->sink, &w->problem);
    else
        refuse_with_methods(w->problem.job,
                            "show gives the multipliers of an iteration; use `method` ",
                            can_be_shown, " or ", "");
}

varit_status varit_write_formula(FILE *out, const varit_model *model, varit_context *context)
{
    return run(out, model, context, OUTPUT_FORMULA, WRITTEN_FORMULAS, write_formula);
}

varit_status varit_write_eval(FILE *out, const varit_model *model, varit_context *context)
{
    return run(out, model, context, OUTPUT_TABLE, ONE_APPROXIMANT, write_eval);
}

varit_status varit_write_table(FILE *out, const varit_model *model, varit_context *context)
{
    return run(out, model, context, OUTPUT_TABLE, MANY_APPROXIMANTS, write_tabulation);
}

varit_status varit_write_compare(FILE *out, const varit_model *model, varit_context *context)
{
    return run(out, model, context, OUTPUT_TABLE, MANY_APPROXIMANTS, write_compare);
}

varit_status varit_write_horizon(FILE *out, const varit_model *model, varit_context *context)
{
    return run(out, model, context, OUTPUT_TABLE, MANY_APPROXIMANTS, write_horizon);
}

varit_status varit_write_plot(FILE *out, const varit_model *model, varit_context *context)
{
    job *j = context_start_on(context, model);
    sink s;
    const output_format *format =
        sink_open(&s, out, j) ? format_find(context->request.format, OUTPUT_PLOT, j) : NULL;
    if (format != NULL) {
        trace_set set; /* of several problems, for a sweep */
        if (traces_make(&set, model, &context->request, s.job))
            write_plot(&s, &set, format->picture);
        trace_set_clear(&set);
    }
    sink_close(&s);
    return context_finish(context);
}

varit_status varit_write_show(FILE *out, const varit_model *model, varit_context *context)
{
    return run(out, model, context, OUTPUT_MODEL, ONE_APPROXIMANT, write_show);
}

varit_status varit_write_models(FILE *out, varit_context *context)
{
    sink s;
    if (sink_open(&s, out, context_start(context)))
        write_bundled_list(&s);
    sink_close(&s);
    return context_finish(context);
}
