#include "cli/commands.h"
#include "cli/flags.h"
#include "cli/heap.h"
#include "cli/output.h"
#include "cli/terminal.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const command *const COMMANDS[] = {&FORMULA_COMMAND, &EVAL_COMMAND,    &TABLE_COMMAND,
                                          &COMPARE_COMMAND, &HORIZON_COMMAND, &PLOT_COMMAND,
                                          &SHOW_COMMAND,    &MODELS_COMMAND,  &REPRODUCE_COMMAND};

static void print_help(FILE *out)
{
    (void)fputs("varit gives explicit approximate solutions of ODE systems, and their errors.\n\n"
                "Usage: varit COMMAND [MODEL] [options]\n\nCommands:\n",
                out);
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        (void)fprintf(out, "  %-10s %s\n", COMMANDS[i]->name, COMMANDS[i]->summary);
    (void)fputs("\nMODEL is a bundled name, - for standard input, or a file such as this:\n"
                "  par r=0.3, K=1000\n"
                "  N' = r*N*(1 - N/K)\n"
                "  N(0) = 10\n"
                "  @ total=40, dt=0.1\n"
                "\nExamples:\n"
                "  varit formula dengue -m best --tol 1e-4\n"
                "  varit eval dengue --stage 1 --t 0:10:100\n"
                "  varit compare dengue\n"
                "\n'varit COMMAND --help' lists a command's options; 'varit --version' gives the "
                "version.\n",
                out);
}

static const command *find_command(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        if (strcmp(COMMANDS[i]->name, name) == 0)
            return COMMANDS[i];
    return NULL;
}

static bool would_replace_model(const invocation *call)
{
    struct stat model;
    struct stat result;
    return call->operand != NULL && call->output_path != NULL && stat(call->operand, &model) == 0 &&
           stat(call->output_path, &result) == 0 && S_ISREG(model.st_mode) &&
           model.st_dev == result.st_dev && model.st_ino == result.st_ino;
}

static int run(const command *c, invocation *call)
{
    if (would_replace_model(call))
        return complain(EXIT_WRONG_CALL, "-o %s would overwrite the model; choose another name",
                        call->output_path);
    terminal_attach(call->context, call->quiet);
    output o;
    int status = output_open(&o, call->output_path);
    call->out = o.stream;
    if (status == EXIT_DONE)
        status = c->run(call);
    if (status == EXIT_DONE && terminal_was_interrupted())
        status = complain(EXIT_INTERRUPTED, "interrupted");
    terminal_clear_progress();
    return output_close(&o, status);
}

static int finish_printing(void)
{
    output o;
    return output_close(&o, output_open(&o, NULL));
}

/* A file opened later would take the number of a closed standard stream, and get what is meant for
 * it. These stand-ins are opened the wrong way round, so that using the stream still fails. */
static bool hold_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 &&
            (stream == STDIN_FILENO ? open("/dev/null", O_WRONLY) : open("/", O_RDONLY)) != stream)
            return false;
    return true;
}

int main(int count, char **arguments)
{
    if (!hold_closed_streams())
        return complain(EXIT_CANNOT, "a standard stream is closed; redirect it to /dev/null");
    /* A closed pipe or a limit on file size is then a failed write, with a message. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    if (count < 2) {
        print_help(stderr);
        return EXIT_WRONG_CALL;
    }
    const char *first = arguments[1];
    const bool wants_help =
        strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 || strcmp(first, "help") == 0;
    const command *c = find_command(wants_help && count > 2 ? arguments[2] : first);
    if (strcmp(first, "--version") == 0)
        printf("varit %s\n", varit_version());
    else if (wants_help && c != NULL)
        print_command_help(c);
    else if (wants_help)
        print_help(stdout);
    else if (c == NULL)
        return complain(
            EXIT_WRONG_CALL,
            "there is no command '%.60s'; start with formula, eval, table, compare, horizon, plot, "
            "show, models or reproduce",
            first);
    if (wants_help || c == NULL)
        return finish_printing();

    tune_heap();
    invocation call = {.context = varit_context_new()};
    int status = read_arguments(&call, c, arguments + 2);
    if (status == EXIT_DONE && call.help)
        print_command_help(c);
    if (status == EXIT_DONE)
        status = call.help ? finish_printing() : run(c, &call);
    varit_context_free(call.context);
    return status;
}
