#include "cli/terminal.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static volatile sig_atomic_t interrupted, progress_shown;
static const char *volatile guarded_file;

static const char CLEAR_LINE[] = "\r\033[K";

static struct {
    bool wanted;
    double start, shown_at;
    double activity_start, fraction;
    char activity[80];
} progress;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void terminal_clear_progress(void)
{
    if (progress_shown && write(STDERR_FILENO, CLEAR_LINE, sizeof CLEAR_LINE - 1) >= 0)
        progress_shown = false;
}

/* Ends the process by the signal that stopped the work, leaving no partial file. */
static void end_at_once(int signal_number)
{
    terminal_clear_progress();
    if (guarded_file != NULL)
        unlink(guarded_file);
    signal_number = signal_number == SIGALRM ? SIGINT : signal_number;
    (void)signal(signal_number, SIG_DFL);
    (void)raise(signal_number);
}

/* The work stops at its next progress report. A huge multiplication reports nothing, so an alarm
 * ends the process if none comes. */
static void note_interrupt(int signal_number)
{
    if (interrupted)
        end_at_once(signal_number);
    interrupted = true;
    alarm(1);
}

static void show_progress(const char *activity, double fraction, double time)
{
    char left[40] = "";
    const double spent = time - progress.activity_start;
    if (fraction > 0.01 && fraction < 1 && spent > 0.2)
        (void)snprintf(left, sizeof left, ", about %ld s left",
                       (long)(spent * (1 - fraction) / fraction) + 1);
    (void)fprintf(stderr, "%s%.55s: %d%%%s", CLEAR_LINE, activity, (int)(100 * fraction), left);
    progress_shown = true;
    progress.shown_at = time;
}

static int on_progress(const char *activity, double fraction, void *unused)
{
    (void)unused;
    if (!progress.wanted)
        return interrupted;
    const double time = now();
    if (fraction < progress.fraction ||
        strncmp(activity, progress.activity, strcspn(activity, "0123456789") + 1) != 0) {
        progress.activity_start = time;
        (void)snprintf(progress.activity, sizeof progress.activity, "%s", activity);
    }
    progress.fraction = fraction;
    if (time - progress.start > 1 && time - progress.shown_at > 0.2)
        show_progress(activity, fraction, time);
    return interrupted;
}

/* Whether the first line has ":line:column: ". */
static bool has_place(const char *message)
{
    for (const char *c = message; *c != '\0' && *c != '\n'; c++) {
        const size_t line = *c == ':' ? strspn(c + 1, "0123456789") : 0;
        const size_t column =
            line > 0 && c[line + 1] == ':' ? strspn(c + line + 2, "0123456789") : 0;
        if (column > 0 && strncmp(c + line + column + 2, ": ", 2) == 0)
            return true;
    }
    return false;
}

/* The library names an option as `max-work`. A line that quotes a model is indented by four, and
 * stays as it is. NULL if there is no memory. */
static char *spell_flags(const char *message)
{
    char *spelt = malloc(strlen(message) + 1);
    char *out = spelt;
    for (bool quoted = false; spelt != NULL && *message != '\0';) {
        quoted = *message == '\n' ? strncmp(message + 1, "    ", 4) == 0 : quoted;
        const int length =
            *message == '`' ? (int)strspn(message + 1, "abcdefghijklmnopqrstuvwxyz-") : 0;
        if (quoted || length == 0 || message[length + 1] != '`') {
            *out++ = *message++;
            continue;
        }
        const bool is_short =
            strncmp(message, "`n`", 3) == 0 || strncmp(message, "`method` ", 9) == 0;
        out += sprintf(out, "%s%.*s", is_short ? "-" : "--", is_short ? 1 : length, message + 1);
        message += length + 2;
    }
    if (spelt != NULL)
        *out = '\0';
    return spelt;
}

void terminal_print_message(const char *message)
{
    terminal_clear_progress();
    char *spelt = spell_flags(message);
    (void)fprintf(stderr, "%s%s\n",
                  has_place(message) ? "" : "varit: ", spelt != NULL ? spelt : message);
    free(spelt);
}

static void on_note(const char *note, void *unused)
{
    (void)unused;
    terminal_print_message(note);
}

/* A signal that the parent ignores, as nohup does, stays ignored, and a sanitizer keeps its own. */
static void catch_signal(int signal_number, void (*handler)(int))
{
    struct sigaction action = {.sa_flags = 0};
    if (sigaction(signal_number, NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
        action = (struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART};
        sigaction(signal_number, &action, NULL);
    }
}

static bool ends_the_process(int signal_number)
{
    static const int others[] = {SIGCHLD, SIGCONT, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        if (signal_number == others[i])
            return false;
    return true;
}

void terminal_attach(varit_context *context, bool quiet)
{
    progress.wanted = !quiet && isatty(STDERR_FILENO);
    progress.start = now();
    varit_on_note(context, on_note, NULL);
    varit_on_progress(context, on_progress, NULL);
    catch_signal(SIGINT, note_interrupt);
    for (int signal_number = 1; signal_number < NSIG; signal_number++)
        if (ends_the_process(signal_number))
            catch_signal(signal_number, end_at_once);
}

void terminal_guard_file(const char *path)
{
    guarded_file = path;
}

bool terminal_was_interrupted(void)
{
    return interrupted;
}
