#include "cli/cli.h"

#include "cli/terminal.h"

#include <stdarg.h>
#include <string.h>

int complain(int status, const char *format, ...)
{
    terminal_clear_progress();
    va_list arguments;
    va_start(arguments, format);
    (void)fputs("varit: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
    va_end(arguments);
    return status;
}

int conclude(const invocation *call, varit_status status)
{
    if (status == VARIT_OK)
        return EXIT_DONE;
    terminal_print_message(varit_message(call->context));
    return status == VARIT_BAD_INPUT   ? EXIT_WRONG_CALL
           : status == VARIT_CANCELLED ? EXIT_INTERRUPTED
                                       : EXIT_CANNOT;
}

int write_for_model(const invocation *call, FILE *out, model_writer write)
{
    varit_model *model = NULL;
    varit_status status = strcmp(call->operand, "-") == 0
                              ? varit_model_read(&model, "stdin", stdin, call->context)
                              : varit_model_open(&model, call->operand, call->context);
    if (status == VARIT_OK)
        status = write(out, model, call->context);
    varit_model_free(model);
    return conclude(call, status);
}
