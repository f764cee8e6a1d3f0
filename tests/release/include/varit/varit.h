/* varit: explicit approximate solutions of ODE systems. This header includes the whole API. */
#ifndef VARIT_VARIT_H
#define VARIT_VARIT_H

#include <varit/context.h>
#include <varit/model.h>
#include <varit/status.h>
#include <varit/table.h>
#include <varit/write.h>

#endif
