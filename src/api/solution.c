#include <varit/solution.h>

#include "analysis/best/choice.h"
#include "analysis/commands/dense_output.h"
#include "api/context.h"

#include <math.h>

struct varit_solution {
    varit_model *model;
    varit_context *own; /* the problem points at its options and its job */
    problem problem;
    dense_output output;
};

static void start(const varit_solution *self, const varit_context *caller)
{
    job_borrow(&self->own->job, &caller->job);
}

static varit_status finish(const varit_solution *self, varit_context *caller)
{
    const job *j = &self->own->job;
    if (j->status != VARIT_OK)
        job_record(&caller->job, j->status, "%s", text_string(&j->message));
    return context_finish(caller);
}

varit_status varit_solve(varit_solution **out, const varit_model *model, varit_context *context)
{
    context_start_on(context, model);
    varit_solution *made = NEW(varit_solution, 1);
    made->model = model_hold(model);
    made->own = context_copy(context);
    start(made, context);
    const bool ok = problem_choose(&made->problem, model, &made->own->request, ONE_APPROXIMANT,
                                   &made->own->job) &&
                    dense_output_init(&made->output, &made->problem);
    const varit_status status = finish(made, context);
    if (!ok)
        varit_solution_free(made);
    *out = ok ? made : NULL;
    return status;
}

varit_status varit_solution_values(double *values, varit_solution *self, const double *times,
                                   size_t count, varit_context *context)
{
    context_start_on(context, self->model);
    context_note_late_options(context, self->own);
    start(self, context);
    if (!dense_output_fill(&self->output, values, times, (slong)count, context->request.quiet))
        for (size_t i = 0; i < count * (size_t)self->problem.states; i++)
            values[i] = NAN;
    return finish(self, context);
}

void varit_solution_free(varit_solution *self)
{
    if (self == NULL)
        return;
    free_caches_with_thread();
    dense_output_clear(&self->output);
    problem_clear(&self->problem);
    varit_context_free(self->own);
    varit_model_free(self->model);
    flint_free(self);
}
