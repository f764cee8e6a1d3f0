/* What every long or fallible routine is given: limits, callbacks and a place for its failure.
 * Such routines return false exactly when they have recorded a failure here. */
#ifndef SUPPORT_JOB_H
#define SUPPORT_JOB_H

#include "support/text.h"

#include <varit/context.h>

typedef struct {
    varit_status status;
    text message;

    slong threads;    /* 0 for every core */
    double max_terms; /* per variable of a formula */
    double max_bytes;
    /* Work is counted, not timed, so that a limit gives the same answer on every machine. Its
     * unit is about a second of one core. */
    double max_work;

    double whole_work; /* that limit before a budget lowered it, or 0 */
    bool is_quick;     /* the budget is that of a cheap try, with another route behind it */
    double held_bytes, integration_work; /* by all the integrations of a call */
    slong wanted_bits;   /* of the figures being computed, if a level too coarse will be raised */
    bool announces_wait; /* until it has done so once */

    text activity;
    double part_start, part_share; /* of the activity */
    varit_note_callback on_note;
    varit_progress_callback on_progress;
    varit_output_callback on_output;
    void *note_data, *progress_data, *output_data;
    double report_interval, last_report; /* in seconds */
} job;

void job_init(job *j);
void job_clear(job *j);
/* Readies it to do the call of another job, with the limits and the callbacks of that one. */
void job_borrow(job *j, const job *from);
/* Readies it for a new call. */
void job_start(job *j, bool announces_wait);

/* A message names an option in backquotes, as `max-work`; the command spells that as its flag. */
void job_record(job *j, varit_status status, const char *format, ...) PRINTF_LIKE(3);
/* Records a failure and yields false. */
#define job_fail(...) (job_record(__VA_ARGS__), false)
void job_forget_failure(job *j);
/* Forgets the failure if another route might succeed; a cancellation or bad input stays. */
bool job_recover(job *j);

void job_note(const job *j, const char *format, ...) PRINTF_LIKE(2);
void job_describe(job *j, const char *format, ...) PRINTF_LIKE(2);
/* Starts the next part of the activity, with this share of its work. */
void job_next_part(job *j, double share);
/* Reports progress on the part, or on the activity if it has no parts; false if the user cancels.
 */
bool job_progress(job *j, double fraction);

/* In bytes, from ulimit -v or -d; infinite if there is none. */
double process_memory_cap(void);
/* The memory limit, lowered to what the process may have. */
double job_memory_allowance(const job *j);
/* Each fails with "`what` would need about ..." and the flag that raises the limit. */
bool job_allow_bytes(job *j, double bytes, const char *what);
bool job_allow_work(job *j, double work, const char *what);
/* Tells of a long wait, once in a call. job_allow_work does so too. */
void job_expect_work(job *j, double work, const char *what);

#endif
