#include "cli/commands.h"

#include "cli/terminal.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#ifndef HAVE_ENVIRON_DECLARED
extern char **environ;
#endif

/* gnuplot gets no file name and no shell: it reads one nameless file and draws into another. */
static int run_gnuplot(FILE *script, FILE *picture)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(picture), STDOUT_FILENO);
    char *arguments[] = {(char[]){"gnuplot"}, (char[]){"--default-settings"}, NULL};
    pid_t child = 0;
    const int problem = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (problem != 0)
        return complain(
            EXIT_CANNOT,
            "cannot run gnuplot (%s); install it (on Debian: sudo apt install gnuplot-nox), "
            "or write its script with -o FILE.gp",
            strerror(problem));
    int outcome = 0;
    if (waitpid(child, &outcome, 0) == child && WIFEXITED(outcome) && WEXITSTATUS(outcome) == 0)
        return EXIT_DONE;
    if (terminal_was_interrupted())
        return complain(EXIT_INTERRUPTED, "interrupted");
    return complain(EXIT_CANNOT, "gnuplot failed; -o FILE.gp writes the script that it was given");
}

/* gnuplot does not report failed writes, so the picture's own ending is checked. */
static bool is_whole(FILE *picture, const char *format)
{
    enum { TAIL = 16 }; /* room for each ending, and the checksum or newlines after it */
    char tail[TAIL];
    const char *ending = strcasecmp(format, "png") == 0   ? "IEND"
                         : strcasecmp(format, "pdf") == 0 ? "%%EOF"
                         : strcasecmp(format, "svg") == 0 ? "</svg>"
                                                          : "";
    return fseek(picture, -TAIL, SEEK_END) == 0 && fread(tail, 1, TAIL, picture) == TAIL &&
           memmem(tail, TAIL, ending, strlen(ending)) != NULL;
}

static int draw(const invocation *call, const char *format, FILE *script, FILE *picture)
{
    int status = write_for_model(call, script, varit_write_plot);
    rewind(script);
    status = status == EXIT_DONE ? run_gnuplot(script, picture) : status;
    if (status != EXIT_DONE)
        return status;
    if (!is_whole(picture, format))
        return complain(EXIT_CANNOT, "gnuplot drew no whole picture; check that the disk has room");
    rewind(picture);
    char buffer[1 << 14];
    for (size_t got = 0; (got = fread(buffer, 1, sizeof buffer, picture)) > 0;)
        if (fwrite(buffer, 1, got, call->out) != got)
            return complain(EXIT_CANNOT, "cannot write the picture: %s", strerror(errno));
    return EXIT_DONE;
}

static const char *format_of(const invocation *call)
{
    static const char *const extensions[] = {"svg", "pdf", "png", "gp"};
    if (call->format != NULL)
        return call->format;
    if (call->output_path == NULL || strcmp(call->output_path, "-") == 0)
        return "text";
    const char *dot = strrchr(call->output_path, '.');
    for (size_t i = 0; i < COUNT_OF(extensions) && dot != NULL; i++)
        if (strcasecmp(dot + 1, extensions[i]) == 0)
            return extensions[i];
    return NULL;
}

static int run(invocation *call)
{
    const char *format = format_of(call);
    if (format == NULL)
        return complain(EXIT_WRONG_CALL,
                        "-o %s: end the name in .svg, .pdf, .png or .gp, or give --format",
                        call->output_path);
    varit_set(call->context, "format", format);
    if (strcasecmp(format, "gp") == 0)
        return write_for_model(call, call->out, varit_write_plot);
    FILE *script = tmpfile();
    FILE *picture = tmpfile();
    const int status =
        script != NULL && picture != NULL
            ? draw(call, format, script, picture)
            : complain(EXIT_CANNOT, "cannot make a temporary file: %s", strerror(errno));
    if (script != NULL)
        (void)fclose(script);
    if (picture != NULL)
        (void)fclose(picture);
    return status;
}

const command PLOT_COMMAND = {
    .name = "plot",
    .operand = "MODEL",
    .summary = "draw methods against the solution, or their errors",
    .flags =
        "method n guess hbar pade t stage tol error residual convergence overlay phase sweep step ",
    .formats = "svg, pdf, png, gp or text (by the extension of -o)",
    .details =
        "Draws a panel for each state with gnuplot, in the terminal unless -o is given. A .gp\n"
        "file is the script with its data. -m (rvim,irvim) and -n take lists. --sweep draws the\n"
        "solution alone unless a method is named. A range for --hbar draws the value at one\n"
        "time (--t, or the span's end) against hbar; a good hbar lies where that is flat.\n",
    .examples = "  varit plot dengue --t 0:16 -o dengue.png\n"
                "  varit plot dengue -m irvim -n 1:4 --error -o errors.pdf\n"
                "  varit plot dengue --convergence -o convergence.svg\n"
                "  varit plot meningitis -m reference --overlay -o states.pdf\n"
                "  varit plot meningitis -m reference --phase S,I\n"
                "  varit plot dengue --sweep beta=0.1,0.2,0.3\n"
                "  varit plot dengue -m ham -n 4,6,8 --hbar=-2:0\n",
    .run = run,
};
