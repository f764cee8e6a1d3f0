#include "api/context.h"

#include "model/bundled/bundled.h"
#include "model/load.h"
#include "support/bounds.h"
#include "support/error_words.h"
#include "support/spelling.h"

#include <errno.h>
#include <sys/stat.h>

static varit_status load(varit_model **model, const char *name, const char *bytes, slong length,
                         varit_context *context)
{
    *model = model_load(name, bytes, length, &context->request.overrides, &context->request.symbols,
                        context_start(context));
    return context_finish(context);
}

static varit_status fail_to_read(varit_context *context, const char *name)
{
    const error_text reason = error_words(errno);
    job_record(context_start(context), VARIT_BAD_INPUT, "cannot read %s: %s", name, reason.string);
    return context_finish(context);
}

varit_status varit_model_parse(varit_model **model, const char *name, const char *source,
                               varit_context *context)
{
    return load(model, name, source, (slong)strlen(source), context);
}

varit_status varit_model_read(varit_model **model, const char *name, FILE *stream,
                              varit_context *context)
{
    enum { CHUNK = 1 << 14 }; /* most model files take one read */
    *model = NULL;
    text bytes = {0};
    /* One byte past the limit is enough for the refusal. */
    for (size_t got = CHUNK; got == CHUNK && bytes.length <= MAX_FILE_BYTES;) {
        got = fread(text_room(&bytes, CHUNK), 1, CHUNK, stream);
        text_truncate(&bytes, bytes.length + (slong)got);
    }
    const varit_status status = ferror(stream)
                                    ? fail_to_read(context, name)
                                    : load(model, name, bytes.bytes, bytes.length, context);
    text_clear(&bytes);
    return status;
}

varit_status varit_model_copy(varit_model **copy, const varit_model *model, varit_context *context)
{
    *copy = model_change(model, &context->request.overrides, &context->request.symbols, "`set`",
                         context_start(context));
    return context_finish(context);
}

static varit_status fail_to_find(varit_context *context, const char *path)
{
    suggestion near = {.word = path};
    for (slong i = 0; bundled_at(i) != NULL; i++)
        suggestion_offer(&near, bundled_at(i)->name);
    job *j = context_start(context);
    if (near.nearest != NULL)
        job_record(j, VARIT_BAD_INPUT, "there is no file or bundled model '%s'; did you mean '%s'?",
                   path, near.nearest);
    else
        job_record(j, VARIT_BAD_INPUT,
                   "there is no file or bundled model '%s'; 'varit models' lists the bundled ones",
                   path);
    return context_finish(context);
}

varit_status varit_model_open(varit_model **model, const char *path, varit_context *context)
{
    *model = NULL;
    static const char PREFIX[] = "bundled:";
    const bool only_bundled = strncmp(path, PREFIX, strlen(PREFIX)) == 0;
    const bundled_model *bundled = bundled_find(path + (only_bundled ? strlen(PREFIX) : 0));
    struct stat file;
    /* A folder of results named after a bundled model must not hide it. */
    if (bundled != NULL && (only_bundled || stat(path, &file) != 0 || S_ISDIR(file.st_mode)))
        return varit_model_parse(model, bundled->name, bundled->content, context);
    FILE *stream = fopen(path, "rbe");
    if (stream == NULL)
        return errno == ENOENT ? fail_to_find(context, path) : fail_to_read(context, path);
    const varit_status status = varit_model_read(model, path, stream, context);
    (void)fclose(stream);
    return status;
}
