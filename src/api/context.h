#ifndef API_CONTEXT_H
#define API_CONTEXT_H

#include "analysis/request.h"

struct varit_context {
    job job;
    request request;
};

/* Each public call starts here, and returns what context_finish gives. */
job *context_start(varit_context *context);
varit_status context_finish(const varit_context *context);

#endif
