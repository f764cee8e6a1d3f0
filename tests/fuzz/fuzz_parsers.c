/* A libFuzzer harness. The input is read as a model, and its first line as each kind of option. */
#include "analysis/grid.h"
#include "api/context.h"

#include <stdlib.h>
#include <varit/varit.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require_message(varit_status status, const varit_context *context)
{
    if ((status == VARIT_OK) != (*varit_message(context) == '\0'))
        abort();
}

static void read_as_options(const char *line)
{
    static const char *const options[] = {"t", "n", "step", "tol", "digits", "set", "method"};
    varit_context *context = varit_context_new();
    for (slong i = 0; i < COUNT_OF(options); i++)
        require_message(varit_set(context, options[i], line), context);
    grid g = {0};
    if (context->request.times.count > 0 &&
        grid_init(&g, &context->request.times, (fmpq_t){{1, 10}}, "`t`", &context->job)) {
        text last = {0};
        numeral time = grid_numeral(&g, g.count - 1, 12);
        text_add_numeral(&last, &time);
        numeral_clear(&time);
        text_clear(&last);
    }
    grid_clear(&g);
    varit_context_free(context);
}

static void read_as_model(char *bytes, size_t size)
{
    varit_context *context = varit_context_new();
    FILE *in = fmemopen(bytes, size, "r");
    varit_model *model = NULL;
    require_message(varit_model_read(&model, "fuzz", in, context), context);
    (void)fclose(in);
    FILE *out = fopen("/dev/null", "w");
    for (int latex = 0; latex < 2 && model != NULL; latex++) {
        varit_set(context, "format", latex ? "latex" : "text");
        require_message(varit_write_show(out, model, context), context);
    }
    (void)fclose(out);
    varit_model_free(model);
    varit_context_free(context);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    char *bytes = string_copy_prefix((const char *)data, size);
    read_as_model(bytes, size);
    bytes[strcspn(bytes, "\n")] = '\0';
    read_as_options(bytes);
    flint_free(bytes);
    return 0;
}
