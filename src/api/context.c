#include "api/context.h"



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

varit_context *varit_context_new(void)
{
    varit_context *context = NEW(varit_context, 1);
    job_init(&context->job);
    context_reset(context);
    return context;
}

void varit_context_free(varit_context *context)
{
    if (context == NULL)
        return;
    context_reset(context);
    job_clear(&context->job);
    flint_free(context);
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

job *context_start(varit_context *context)
{
    job_forget_failure(&context->job);
    job_describe(&context->job, "starting");
    return &context->job;
}

varit_status context_finish(const varit_context *context)
{
    return context->job.status;
}
