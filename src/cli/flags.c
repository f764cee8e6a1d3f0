/* getopt_long is not used, since it accepts what must be refused here and has no switch for it:
 * - It takes any unique abbreviation, so each new option could break a script that works today.
 * - It reads "-tol 1e-6" as -t with the value "ol".
 * - It takes the next word as a value whatever it is, so "-o --quiet" would write a file.
 * Each could be caught afterwards, but only by reading the words again as this file does. */
#include "cli/flags.h"

#include <string.h>

typedef struct {
    const char *name;
    char letter;
    const char *value; /* NULL for a switch */
    const char *help;
} flag;

static const flag FLAGS[] = {
    {"method", 'm', "METHOD",
     "sam, rvim, irvim, rvim-gs, irvim-gs, jvim, adm, hpm, ham, taylor,\n"
     "                       pade, laplace-pade, euler, heun, rk3, rk4 or reference.\n"
     "                       best finds the shortest formula that meets --tol.\n"
     "                       vim is irvim here; many papers mean rvim by VIM"},
    {"n", 'n', "N", "the iterate, or the degree for taylor and pade (3)"},
    {"t", 't', "GRID", "start:step:end, start:end or a list like 0,1,2.5 (the span)"},
    {"until", 0, "T", "where the intervals or the search end"},
    {"points", 0, "P", "evenly spaced points of each interval, its ends included (5)"},
    {"metric", 0, "mean|max", "how the errors at those points are combined (mean)"},
    {"reference", 0, "WHICH", "rk4, taylor, or auto: RK4 unless it cannot resolve a figure"},
    {"exact", 0, NULL, "give the coefficients as exact fractions"},
    {"components", 0, NULL, "list u_0 to u_n of adm, hpm or ham one by one"},
    {"symbol", 0, "NAMES", "keep these parameters and initial values as symbols, or all"},
    {"stage", 0, "H|auto", "restart from the end values every H, or where --tol needs it"},
    {"tol", 0, "E", "the absolute error to stay under"},
    {"certify", 0, NULL, "add a proven bound on each value's distance from the solution"},
    {"error", 0, NULL, "draw the error on a log scale"},
    {"residual", 0, NULL, "show the residual, u' - f(t, u), of each approximation"},
    {"convergence", 0, NULL, "draw the largest error against n (-n 1:10)"},
    {"overlay", 0, NULL, "draw all states in one panel"},
    {"phase", 0, "X,Y", "draw the state Y against the state X"},
    {"sweep", 0, "NAME=LIST", "draw a curve for each value of a parameter or an initial value"},
    {"step", 0, "H", "the step of euler, heun, rk3, rk4 and of start:end (the model's)"},
    {"set", 0, "NAME=VALUE", "change a parameter, an initial value, t0, total or dt; repeatable"},
    {"rate", 0, "NAME=A", "choose IRVIM's linear rate for a state; repeatable"},
    {"guess", 0, "GUESS", "iterate 0: linear for the solution of L u = 0, or x=EXPRESSION"},
    {"hbar", 0, "H|auto", "the control parameter of ham (-1); auto minimises the residual"},
    {"pade", 0, "L/M", "the degrees of pade's numerator and denominator (n/n)"},
    {"digits", 0, "D", "significant digits"},
    {"format", 0, "FORMAT", NULL},
    {"output", 'o', "FILE", "write here; the file appears whole or not at all"},
    {"quiet", 'q', NULL, "no progress, and no check of eval against the solution"},
    {"threads", 0, "N", "threads for large formulas (all cores)"},
    {"max-terms", 0, "N", "limit on the terms of one variable (1000000)"},
    {"max-memory", 0, "MB", "limit on memory (4000)"},
    {"max-work", 0, "S", "limit on work, in about seconds of one core (120)"},
    {"help", 'h', NULL, "show this help"},
};

static bool lists(const char *names, const char *name)
{
    const size_t length = strlen(name);
    for (; *names != '\0'; names += strcspn(names, " ") + 1)
        if (strncmp(names, name, length) == 0 && names[length] == ' ')
            return true;
    return false;
}

static bool takes(const command *c, const flag *f)
{
    const bool reads_model = c->operand != NULL && strcmp(c->operand, "MODEL") == 0;
    return lists(c->flags, f->name) || lists("output quiet threads help ", f->name) ||
           (reads_model && lists("set rate format max-terms max-memory max-work ", f->name));
}

static const flag *find_flag(const char *argument, size_t length)
{
    for (const flag *f = FLAGS; f < FLAGS + COUNT_OF(FLAGS); f++)
        if (argument[1] == '-'
                ? strlen(f->name) == length - 2 && strncmp(argument + 2, f->name, length - 2) == 0
                : argument[1] == f->letter)
            return f;
    return NULL;
}

static int refuse_flag(const invocation *call, const command *c, const char *argument)
{
    char name[64];
    const char *bare = argument + strspn(argument, "-");
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(bare, "="), bare);
    /* The library knows the nearest name. */
    if (varit_set(call->context, name, NULL) == VARIT_OK)
        return complain(EXIT_WRONG_CALL, "write --%s, with two dashes", name);
    if (argument[1] == '-' && strchr(varit_message(call->context), '?') != NULL)
        return conclude(call, VARIT_BAD_INPUT);
    return complain(EXIT_WRONG_CALL, "there is no option %.60s; 'varit %s --help' lists them",
                    argument, c->name);
}

static int apply(invocation *call, const flag *f, const char *value)
{
    call->help |= f->letter == 'h';
    call->quiet |= f->letter == 'q';
    call->has_tolerance |= strcmp(f->name, "tol") == 0;
    if (strcmp(f->name, "stage") == 0)
        call->auto_stage = strcasecmp(value, "auto") == 0;
    if (f->letter == 'm')
        call->seeks_best = strcasecmp(value, "best") == 0;
    if (strcmp(f->name, "format") == 0)
        call->format = value;
    if (f->letter == 'o')
        call->output_path = value;
    if (f->letter == 'h' || f->letter == 'o')
        return *value != '\0' ? EXIT_DONE : complain(EXIT_WRONG_CALL, "-o needs a file name");
    return conclude(call, varit_set(call->context, f->name, value));
}

/* Reads the flag at *cursor, and moves past its value. */
static int read_flag(invocation *call, const command *c, char ***cursor)
{
    const char *argument = **cursor;
    const bool is_long = argument[1] == '-';
    const size_t length = is_long ? strcspn(argument, "=") : 2;
    const flag *f = find_flag(argument, length);
    /* -tol and -metric are long flags short of a dash, not -t and -m with values. */
    char doubled[32];
    (void)snprintf(doubled, sizeof doubled, "-%s", argument);
    if (f == NULL || (!is_long && argument[2] != '\0' &&
                      find_flag(doubled, strcspn(doubled, "=")) != NULL && argument[2] != '='))
        return refuse_flag(call, c, argument);
    if (!takes(c, f))
        return complain(EXIT_WRONG_CALL,
                        "%s does not take --%s; 'varit %s --help' lists its options", c->name,
                        f->name, c->name);
    const char *value =
        argument[length] != '\0' ? argument + length + (argument[length] == '=') : NULL;
    if (f->value == NULL)
        return value == NULL ? apply(call, f, "true")
                             : complain(EXIT_WRONG_CALL, "--%s takes no value; drop it", f->name);
    if (value == NULL && ((*cursor)[1] == NULL || strncmp((*cursor)[1], "--", 2) == 0))
        return complain(EXIT_WRONG_CALL, "%s needs a value: %s %s", argument, argument, f->value);
    return apply(call, f, value != NULL ? value : *++*cursor);
}

int read_arguments(invocation *call, const command *c, char **arguments)
{
    bool flags_ended = false;
    for (int status = EXIT_DONE; *arguments != NULL && !call->help; arguments++) {
        const char *argument = *arguments;
        if (!flags_ended && strcmp(argument, "--") == 0)
            flags_ended = true;
        else if (!flags_ended && argument[0] == '-' && argument[1] != '\0')
            status = read_flag(call, c, &arguments);
        else if (call->operand == NULL && c->operand != NULL)
            call->operand = argument;
        else
            status = complain(EXIT_WRONG_CALL,
                              "'%.60s' is one word too many; write lists with commas and no "
                              "spaces, and see 'varit %s --help'",
                              argument, c->name);
        if (status != EXIT_DONE)
            return status;
    }
    if (call->help)
        return EXIT_DONE;
    if (call->operand == NULL && c->operand != NULL && c->operand[0] != '[')
        return complain(
            EXIT_WRONG_CALL,
            "%s needs a model: a file, - for standard input, or a name from 'varit models'",
            c->name);
    if (call->has_tolerance && !call->auto_stage && !call->seeks_best && !c->uses_tolerance)
        return complain(EXIT_WRONG_CALL,
                        "--tol goes with --stage auto or -m best here; add one, or drop --tol");
    return EXIT_DONE;
}

void print_command_help(const command *c)
{
    printf("Usage: varit %s %s%s[options]\n\n%s\nOptions, with defaults in parentheses:\n", c->name,
           c->operand != NULL ? c->operand : "", c->operand != NULL ? " " : "", c->details);
    for (const flag *f = FLAGS; f < FLAGS + COUNT_OF(FLAGS); f++) {
        if (!takes(c, f))
            continue;
        char spelt[40];
        const char *value = f->value != NULL ? f->value : "";
        if (f->letter == 'n')
            (void)snprintf(spelt, sizeof spelt, "-n %s", value);
        else if (f->letter != 0 && f->letter != 't')
            (void)snprintf(spelt, sizeof spelt, "-%c, --%s %s", f->letter, f->name, value);
        else
            (void)snprintf(spelt, sizeof spelt, "--%s %s", f->name, value);
        printf("  %-20s %s\n", spelt, f->help != NULL ? f->help : c->formats);
    }
    printf("\nExamples:\n%s", c->examples);
}
