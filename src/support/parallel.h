/* A loop over independent items, spread over threads. */
#ifndef SUPPORT_PARALLEL_H
#define SUPPORT_PARALLEL_H

#include "support/job.h"

/* Make this the first member of the struct that holds the loop's data. */
typedef struct parallel_loop {
    void (*run)(struct parallel_loop *loop, slong item);
    slong count;
    double work; /* of all items; small loops are not worth a thread */
} parallel_loop;

/* Items must not touch the job. On cancellation some items are not run. */
bool parallel_run(parallel_loop *loop, job *j);

#endif
