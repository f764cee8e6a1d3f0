#include "api/context.h"

#include <pthread.h>

#define STATUS_MEANING(name, meaning) meaning,

const char *varit_status_text(varit_status status)
{
    static const char *const meanings[] = {VARIT_STATUS_LIST(STATUS_MEANING)};
    return (size_t)status < (size_t)COUNT_OF(meanings) ? meanings[status] : "unknown status";
}

const char *varit_version(void)
{
    return VARIT_VERSION;
}

const char *varit_message(const varit_context *context)
{
    return text_string(&context->job.message);
}

void varit_on_note(varit_context *context, varit_note_callback callback, void *user_data)
{
    context->job.on_note = callback;
    context->job.note_data = user_data;
}

void varit_on_progress(varit_context *context, varit_progress_callback callback, void *user_data)
{
    context->job.on_progress = callback;
    context->job.progress_data = user_data;
}

void varit_pace_progress(varit_context *context, double seconds)
{
    context->job.report_interval = seconds;
}

void varit_on_output(varit_context *context, varit_output_callback callback, void *user_data)
{
    context->job.on_output = callback;
    context->job.output_data = user_data;
}

/* FLINT keeps caches for each thread, which callers could not free without knowing of FLINT. */
static pthread_key_t thread_exit_key;
static bool has_thread_exit_key;

static void free_thread_caches(void *unused)
{
    (void)unused;
    flint_cleanup();
}

static void make_thread_exit_key(void)
{
    has_thread_exit_key = pthread_key_create(&thread_exit_key, free_thread_caches) == 0;
}

void free_caches_with_thread(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_thread_exit_key);
    if (has_thread_exit_key)
        pthread_setspecific(thread_exit_key, &thread_exit_key);
}

job *context_start(varit_context *context)
{
    free_caches_with_thread();
    context->job.held_bytes = 0;
    job_start(&context->job, !context->request.quiet);
    return &context->job;
}

job *context_start_on(varit_context *context, const varit_model *model)
{
    job *j = context_start(context);
    const assignment_list *given = &context->request.overrides;
    for (slong i = 0; j->on_note != NULL && i < given->count; i++) {
        const assignment *late = given->entries + i;
        const assignment *applied = assignments_find(&model->overrides, late->name);
        if ((applied == NULL || !fmpq_equal(&applied->value, &late->value)) &&
            late == assignments_find(given, late->name))
            job_note(j,
                     "warning: `set` %.100s came after the model was read, and does not apply; "
                     "varit_model_copy makes a model with it",
                     late->name);
    }
    return j;
}

varit_status context_finish(const varit_context *context)
{
    return context->job.status;
}
