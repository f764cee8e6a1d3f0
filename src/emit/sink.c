#include "emit/sink.h"

#include "support/error_words.h"

#include <errno.h>

static bool fail(const sink *s)
{
    return job_fail(s->job, VARIT_WRITE_FAILED, "cannot write the output: %s",
                    error_words(errno != 0 ? errno : EIO).string);
}

bool sink_open(sink *s, FILE *stream, job *j)
{
    *s = (sink){.stream = stream, .job = j};
    return stream != NULL || j->on_output != NULL ||
           job_fail(j, VARIT_BAD_INPUT,
                    "there is nowhere to write; give a stream, or call varit_on_output");
}

static bool deliver(const sink *s)
{
    const size_t length = (size_t)s->text.length;
    errno = 0;
    if (s->stream != NULL)
        return fwrite(text_string(&s->text), 1, length, s->stream) == length || fail(s);
    return length == 0 || s->job->on_output(s->text.bytes, length, s->job->output_data) == 0 ||
           job_fail(s->job, VARIT_WRITE_FAILED, "the callback refused the output");
}

static bool write_out(sink *s)
{
    const bool ok = s->job->status == VARIT_OK && deliver(s);
    text_truncate(&s->text, 0);
    return ok;
}

bool sink_drain(sink *s)
{
    enum { BATCH_BYTES = 1 << 16 }; /* few writes, and little text held */
    return s->text.length < BATCH_BYTES ? s->job->status == VARIT_OK : write_out(s);
}

bool sink_flush(sink *s)
{
    return write_out(s) &&
           (s->stream == NULL || (fflush(s->stream) == 0 && !ferror(s->stream)) || fail(s));
}

void sink_close(sink *s)
{
    sink_flush(s);
    text_clear(&s->text);
}
