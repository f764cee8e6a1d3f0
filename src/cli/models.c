#include "cli/commands.h"

static int run(invocation *call)
{
    return conclude(call, varit_write_models(call->out, call->context));
}

const command MODELS_COMMAND = {
    .name = "models",
    .summary = "list the bundled models",
    .flags = "",
    .details = "Lists the models that are built in, with the papers that they come from.\n",
    .examples = "  varit models\n",
    .run = run,
};
