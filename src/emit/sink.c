#include "emit/sink.h"

#include <errno.h>

static bool fail(const sink *s)
{
    char buffer[128];
    return job_fail(s->job, VARIT_WRITE_FAILED, "cannot write the output: %s",
                    strerror_r(errno != 0 ? errno : EIO, buffer, sizeof buffer));
}

static bool write_out(sink *s)
{
    const size_t length = (size_t)s->text.length;
    errno = 0;
    const bool ok = s->job->status == VARIT_OK &&
                    (fwrite(text_string(&s->text), 1, length, s->stream) == length || fail(s));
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
    return write_out(s) && ((fflush(s->stream) == 0 && !ferror(s->stream)) || fail(s));
}

void sink_close(sink *s)
{
    sink_flush(s);
    text_clear(&s->text);
}
