#include "support/job.h"

#include "support/bounds.h"
#include "support/decimal.h"

#include <math.h>
#include <sys/resource.h>
#include <time.h>

void job_init(job *j)
{
    *j = (job){.max_terms = DEFAULT_MAX_TERMS,
               .max_bytes = DEFAULT_MAX_MEGABYTES * 1e6,
               .max_work = DEFAULT_MAX_WORK};
}

void job_clear(job *j)
{
    text_clear(&j->message);
    text_clear(&j->activity);
}

void job_borrow(job *j, const job *from)
{
    const job own = *j;
    *j = *from;
    j->message = own.message;
    j->activity = own.activity;
    j->held_bytes = own.held_bytes;
    job_start(j, from->announces_wait);
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void job_start(job *j, bool announces_wait)
{
    job_forget_failure(j);
    j->integration_work = 0;
    j->announces_wait = announces_wait;
    j->last_report = seconds_now();
    job_describe(j, "starting");
}

void job_record(job *j, varit_status status, const char *format, ...)
{
    text message = {0}; /* the arguments may quote the old message */
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&message, format, arguments);
    va_end(arguments);
    text_clear(&j->message);
    j->message = message;
    j->status = status;
}

void job_forget_failure(job *j)
{
    j->status = VARIT_OK;
    text_truncate(&j->message, 0);
}

bool job_recover(job *j)
{
    if (j->status != VARIT_CANNOT_COMPUTE && j->status != VARIT_OVER_LIMIT)
        return false;
    job_forget_failure(j);
    return true;
}

void job_note(const job *j, const char *format, ...)
{
    if (j->on_note == NULL)
        return;
    text note = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&note, format, arguments);
    va_end(arguments);
    j->on_note(text_string(&note), j->note_data);
    text_clear(&note);
}

void job_describe(job *j, const char *format, ...)
{
    j->part_start = 0;
    j->part_share = -1;
    text_truncate(&j->activity, 0);
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&j->activity, format, arguments);
    va_end(arguments);
}

void job_next_part(job *j, double share)
{
    j->part_start += fmax(j->part_share, 0);
    j->part_share = share;
}

bool job_progress(job *j, double fraction)
{
    if (j->on_progress == NULL ||
        (j->report_interval > 0 && seconds_now() < j->last_report + j->report_interval))
        return true;
    fraction = fmin(fmax(fraction, 0), 1);
    fraction = fmin(j->part_start + fabs(j->part_share) * fraction, 1);
    if (j->on_progress(text_string(&j->activity), fraction, j->progress_data) != 0)
        return job_fail(j, VARIT_CANCELLED, "interrupted");
    j->last_report = j->report_interval > 0 ? seconds_now() : 0;
    return true;
}

double process_memory_cap(void)
{
    static const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    double least = INFINITY;
    for (slong i = 0; i < COUNT_OF(resources); i++) {
        struct rlimit cap;
        if (getrlimit(resources[i], &cap) == 0 && cap.rlim_cur != RLIM_INFINITY)
            least = fmin(least, (double)cap.rlim_cur);
    }
    return least;
}

double job_memory_allowance(const job *j)
{
    /* FLINT aborts when an allocation fails, so stay well inside a cap set from outside. */
    return fmin(j->max_bytes, 0.6 * process_memory_cap());
}

bool job_allow_bytes(job *j, double bytes, const char *what)
{
    enum { LEAST_LIMIT = 1000000 }; /* spares small requests a system call */
    bytes += j->held_bytes;
    const double allowance = bytes <= LEAST_LIMIT ? LEAST_LIMIT : job_memory_allowance(j);
    if (bytes <= allowance)
        return true;
    return job_fail(j, VARIT_OVER_LIMIT, "%s would need about %s MB, over the limit of %s MB (%s)",
                    what, rough(bytes / 1e6).string, rough(allowance / 1e6).string,
                    allowance < j->max_bytes ? "set by the memory cap of this process"
                                             : "`max-memory` raises it");
}

void job_expect_work(job *j, double work, const char *what)
{
    static const double LONG_WAIT = 10; /* after which silence looks like a hang */
    if (work <= LONG_WAIT || !j->announces_wait)
        return;
    j->announces_wait = false;
    job_note(j, "%s needs about %s seconds of work, so this will take a while", what,
             rough(work).string);
}

bool job_allow_work(job *j, double work, const char *what)
{
    if (work <= j->max_work) {
        job_expect_work(j, work, what);
        return true;
    }
    return job_fail(j, VARIT_OVER_LIMIT,
                    "%s would need about %s seconds of work, over the limit of %s "
                    "(`max-work` raises it)",
                    what, rough(work).string, rough(j->max_work).string);
}
