/* A context's options, one row for each, from their defaults to their release. A value that is
 * refused changes nothing. */
#include "api/context.h"

#include "analysis/best/choice.h"
#include "model/symbols.h"
#include "support/bounds.h"
#include "support/rational.h"
#include "support/spelling.h"

#include <stdlib.h>

typedef struct option option;
/* `value` is NULL to restore the default, and `label` names the option in messages. */
typedef bool (*option_setter)(varit_context *c, const option *o, const char *value,
                              const char *label);

struct option {
    const char *name;
    option_setter set;
    size_t offset;               /* of its field in the context, for the setters that share */
    slong least, most, standard; /* for whole numbers */
    bool accumulates, shapes_solution;
};

#define FIELD(type, c, o) ((type *)((char *)(c) + (o)->offset))

/* -1 after a failure. */
static int choose(const char *value, const char *const *words, int count, const char *label, job *j)
{
    for (int i = 0; i < count; i++)
        if (value == NULL || equal_ignoring_case(value, words[i]))
            return i;
    job_record(j, VARIT_BAD_INPUT, "%s: write %s%s%s or %s, not '%.60s'", label, words[0],
               count > 2 ? ", " : "", count > 2 ? words[1] : "", words[count - 1], value);
    return -1;
}

static bool set_flag(varit_context *c, const option *o, const char *value, const char *label)
{
    const int chosen = choose(value, (const char *[]){"false", "true"}, 2, label, &c->job);
    if (chosen >= 0)
        *FIELD(bool, c, o) = chosen;
    return chosen >= 0;
}

static bool set_metric(varit_context *c, const option *o, const char *value, const char *label)
{
    const int chosen = choose(value, (const char *[]){"mean", "max"}, 2, label, &c->job);
    if (chosen >= 0)
        *FIELD(error_metric, c, o) = (error_metric)chosen;
    return chosen >= 0;
}

static bool set_reference(varit_context *c, const option *o, const char *value, const char *label)
{
    const int chosen = choose(value, (const char *[]){"auto", "rk4", "taylor"}, 3, label, &c->job);
    if (chosen >= 0)
        *FIELD(reference_choice, c, o) = (reference_choice)chosen;
    return chosen >= 0;
}

static bool set_whole(varit_context *c, const option *o, const char *value, const char *label)
{
    if (value == NULL)
        *FIELD(slong, c, o) = o->standard;
    return value == NULL ||
           integer_parse(FIELD(slong, c, o), value, o->least, o->most, label, &c->job);
}

static bool set_limit(varit_context *c, const option *o, const char *value, const char *label)
{
    slong limit = o->standard;
    if (value != NULL && !integer_parse(&limit, value, o->least, o->most, label, &c->job))
        return false;
    double *field = FIELD(double, c, o);
    *field = (double)limit * (field == &c->job.max_bytes ? 1e6 : 1);
    return true;
}

static bool set_positive(varit_context *c, const option *o, const char *value, const char *label)
{
    fmpq *field = FIELD(fmpq, c, o);
    const bool is_time = field != &c->request.tolerance;
    fmpq_t parsed;
    fmpq_init(parsed);
    const bool ok =
        value == NULL ||
        (rational_parse(parsed, value, label, &c->job) &&
         ((fmpq_sgn(parsed) > 0 && (!is_time || rational_is_moderate(parsed))) ||
          job_fail(&c->job, VARIT_BAD_INPUT, "%s: give a positive number%s, not '%.60s'", label,
                   is_time ? " from 1e-50 to 1e50" : "", value)));
    if (ok)
        fmpq_swap(field, parsed);
    fmpq_clear(parsed);
    return ok;
}

static bool set_stage(varit_context *c, const option *o, const char *value, const char *label)
{
    const bool automatic = value != NULL && equal_ignoring_case(value, "auto");
    if (!set_positive(c, o, automatic ? NULL : value, label))
        return false;
    c->request.auto_stage = automatic;
    return true;
}

static bool set_hbar(varit_context *c, const option *o, const char *value, const char *label)
{
    if (value != NULL && strchr(value, ':') != NULL) {
        if (!grid_spec_parse(&c->request.hbar_range, value, label, &c->job))
            return false;
        fmpq_zero(FIELD(fmpq, c, o));
        c->request.auto_hbar = false;
        return true;
    }
    const bool automatic = value != NULL && equal_ignoring_case(value, "auto");
    fmpq_t parsed;
    fmpq_init(parsed);
    const bool ok = value == NULL || automatic ||
                    (rational_parse(parsed, value, label, &c->job) &&
                     ((!fmpq_is_zero(parsed) && rational_is_moderate(parsed)) ||
                      job_fail(&c->job, VARIT_BAD_INPUT,
                               "%s: give auto, or a number other than 0 such as -0.7, not '%.60s'",
                               label, value)));
    if (ok) {
        fmpq_swap(FIELD(fmpq, c, o), parsed);
        c->request.auto_hbar = automatic;
        grid_spec_clear(&c->request.hbar_range);
    }
    fmpq_clear(parsed);
    return ok;
}

static bool set_grid(varit_context *c, const option *o, const char *value, const char *label)
{
    if (value == NULL)
        grid_spec_clear(FIELD(grid_spec, c, o));
    return value == NULL || grid_spec_parse(FIELD(grid_spec, c, o), value, label, &c->job);
}

static bool add_assignment(varit_context *c, const option *o, const char *value, const char *label)
{
    if (value == NULL)
        assignments_clear(FIELD(assignment_list, c, o));
    return value == NULL || assignments_add(FIELD(assignment_list, c, o), value, label, &c->job);
}

/* Several values are a slip in one number, or a wish for a sweep. */
static bool add_override(varit_context *c, const option *o, const char *value, const char *label)
{
    if (add_assignment(c, o, value, label))
        return true;
    const char *equals = strchr(value, '=');
    if (equals != NULL && strchr(equals + 1, '=') == NULL && strpbrk(equals, ",:") != NULL)
        text_format(&c->job.message, ". For a curve for each value, use plot `sweep` %.60s", value);
    return false;
}

static bool set_sweep(varit_context *c, const option *o, const char *value, const char *label)
{
    text name = {0};
    grid_spec values = {0};
    bool ok = true;
    if (value != NULL) {
        const char *rest = scan_assigned_name(&name, value);
        const bool is_one = name.length > 0 && *rest == '=' && strchr(rest + 1, '=') == NULL;
        ok = !is_one || grid_spec_parse(&values, rest + 1, label, &c->job);
        if (ok && (!is_one || (values.range && values.count == 2)))
            ok = job_fail(&c->job, VARIT_BAD_INPUT,
                          "%s: write one name and its values, as beta=0.1,0.2,0.3 or "
                          "beta=0.1:0.1:0.3, not '%.60s'",
                          label, value);
        const char *before = c->request.swept;
        if (ok && before != NULL && strcmp(before, text_string(&name)) != 0)
            ok = job_fail(&c->job, VARIT_BAD_INPUT, "%s varies one name, and has %.60s already",
                          label, before);
    }
    grid_spec_clear(ok ? FIELD(grid_spec, c, o) : &values);
    if (ok) {
        *FIELD(grid_spec, c, o) = values;
        flint_free(c->request.swept);
        c->request.swept = value != NULL ? text_release(&name) : NULL;
    }
    text_clear(&name);
    return ok;
}

static bool set_phase(varit_context *c, const option *o, const char *value, const char *label)
{
    text names[2] = {{0}, {0}};
    bool ok = true;
    if (value != NULL) {
        const char *rest = scan_assigned_name(names, value);
        ok = (*rest == ',' && *scan_assigned_name(names + 1, rest + 1) == '\0' &&
              names[0].length > 0 && names[1].length > 0 &&
              strcmp(text_string(names), text_string(names + 1)) != 0) ||
             job_fail(&c->job, VARIT_BAD_INPUT,
                      "%s: name two different states, as x,y or \"x,x'\", not '%.60s'", label,
                      value);
    }
    for (slong i = 0; i < COUNT_OF(names); i++) {
        char **field = FIELD(char *, c, o) + i;
        if (ok) {
            flint_free(*field);
            *field = value != NULL ? text_release(names + i) : NULL;
        }
        text_clear(names + i);
    }
    return ok;
}

static bool add_symbols(varit_context *c, const option *o, const char *value, const char *label)
{
    if (value == NULL)
        kept_names_clear(FIELD(kept_names, c, o));
    return value == NULL || kept_names_add(FIELD(kept_names, c, o), value, label, &c->job);
}

static bool add_guess(varit_context *c, const option *o, const char *value, const char *label)
{
    if (value == NULL)
        guess_request_clear(FIELD(guess_request, c, o));
    return value == NULL || guess_request_add(FIELD(guess_request, c, o), value, label, &c->job);
}

static bool set_degrees(varit_context *c, const option *o, const char *value, const char *label)
{
    pade_degrees read = {0};
    if (value != NULL) {
        const char *slash = strchr(value, '/');
        if (slash == NULL)
            return job_fail(&c->job, VARIT_BAD_INPUT,
                            "%s: write the degrees of the numerator and the denominator, as 2/3, "
                            "not '%.60s'",
                            label, value);
        char *first = string_copy_prefix(value, (size_t)(slash - value));
        const bool ok = integer_parse(&read.numerator, first, 0, MAX_ITERATE, label, &c->job) &&
                        integer_parse(&read.denominator, slash + 1, 0, MAX_ITERATE, label, &c->job);
        flint_free(first);
        if (!ok)
            return false;
    }
    *FIELD(pade_degrees, c, o) = read;
    c->request.has_degrees = value != NULL;
    return true;
}

static bool set_format(varit_context *c, const option *o, const char *value, const char *label)
{
    (void)label;
    flint_free(*FIELD(char *, c, o));
    *FIELD(char *, c, o) = value != NULL ? string_copy(value) : NULL;
    return true;
}

/* Copies the next entry of a list without its blanks; leaves *rest NULL after the last. */
static char *take_item(const char **rest)
{
    const char *start = *rest + strspn(*rest, " ");
    size_t length = strcspn(start, ",");
    *rest = start[length] == ',' ? start + length + 1 : NULL;
    while (length > 0 && start[length - 1] == ' ')
        length--;
    return string_copy_prefix(start, length);
}

static bool set_methods(varit_context *c, const option *o, const char *value, const char *label)
{
    (void)o;
    (void)label;
    const method *methods[MOST_METHODS] = {0};
    slong count = 0;
    bool best = false;
    while (value != NULL) {
        char *name = take_item(&value);
        best = equal_ignoring_case(name, "best");
        const method *m = best ? NULL : method_find(name, &c->job);
        flint_free(name);
        if (best && (count > 0 || value != NULL))
            return job_fail(&c->job, VARIT_BAD_INPUT,
                            "`method` best stands alone; run it first, and list what it chooses");
        if (best)
            break;
        if (m == NULL)
            return false;
        slong place = 0;
        while (place < count && strcmp(methods[place]->name, m->name) != 0)
            place++;
        methods[place] = m;
        count = FLINT_MAX(count, place + 1);
    }
    memcpy(c->request.methods, methods, sizeof methods);
    c->request.method_count = count;
    c->request.best = best;
    return true;
}

/* Reads n, first:last or first:step:last. */
static bool parse_iterate_range(slong range[3], char *entry, job *j)
{
    char *second = strchr(entry, ':');
    char *third = second != NULL ? strchr(second + 1, ':') : NULL;
    if (second != NULL)
        *second++ = '\0';
    if (third != NULL)
        *third++ = '\0';
    range[1] = 1;
    return integer_parse(range, entry, 0, MAX_ITERATE, "`n`", j) &&
           (third == NULL || integer_parse(range + 1, second, 1, MAX_ITERATE, "`n`", j)) &&
           integer_parse(range + 2,
                         third != NULL    ? third
                         : second != NULL ? second
                                          : entry,
                         range[0], MAX_ITERATE, "`n`", j);
}

static bool set_iterates(varit_context *c, const option *o, const char *value, const char *label)
{
    (void)o;
    (void)label;
    bool *listed = value != NULL ? NEW(bool, MAX_ITERATE + 1) : NULL;
    slong *iterates = NULL;
    slong count = 0;
    slong capacity = 0;
    bool ok = true;
    while (ok && value != NULL) {
        char *entry = take_item(&value);
        slong range[3] = {0};
        ok = parse_iterate_range(range, entry, &c->job);
        flint_free(entry);
        for (slong n = range[0]; ok && n <= range[2]; listed[n] = true, n += range[1])
            if (!listed[n]) {
                RESERVE(iterates, capacity, count + 1);
                iterates[count++] = n;
            }
    }
    flint_free(listed);
    flint_free(ok ? c->request.iterates : iterates);
    if (ok) {
        c->request.iterates = iterates;
        c->request.iterate_count = count;
    }
    return ok;
}

#define AT(field) .offset = offsetof(varit_context, field)

static const option OPTIONS[] = {
    {"method", set_methods, AT(request.methods), .shapes_solution = true},
    {"n", set_iterates, AT(request.iterates), .shapes_solution = true},
    {"t", set_grid, AT(request.times)},
    {"until", set_grid, AT(request.until)},
    {"step", set_positive, AT(request.step), .shapes_solution = true},
    {"stage", set_stage, AT(request.stage), .shapes_solution = true},
    {"tol", set_positive, AT(request.tolerance), .shapes_solution = true},
    {"digits", set_whole, AT(request.digits), 1, MAX_DIGITS, 0},
    {"points", set_whole, AT(request.points), 2, MAX_SAMPLE_POINTS, 0},
    {"metric", set_metric, AT(request.metric)},
    {"reference", set_reference, AT(request.reference)},
    {"set", add_override, AT(request.overrides), .accumulates = true},
    {"rate", add_assignment, AT(request.rates), .accumulates = true, .shapes_solution = true},
    {"symbol", add_symbols, AT(request.symbols), .accumulates = true},
    {"guess", add_guess, AT(request.guess), .accumulates = true, .shapes_solution = true},
    {"hbar", set_hbar, AT(request.hbar), .shapes_solution = true},
    {"pade", set_degrees, AT(request.degrees), .shapes_solution = true},
    {"exact", set_flag, AT(request.exact)},
    {"components", set_flag, AT(request.components)},
    {"certify", set_flag, AT(request.certify)},
    {"quiet", set_flag, AT(request.quiet)},
    {"error", set_flag, AT(request.error)},
    {"residual", set_flag, AT(request.residual)},
    {"convergence", set_flag, AT(request.convergence)},
    {"overlay", set_flag, AT(request.overlay)},
    {"phase", set_phase, AT(request.phase)},
    {"sweep", set_sweep, AT(request.sweep)},
    {"format", set_format, AT(request.format)},
    {"threads", set_whole, AT(job.threads), 1, MAX_THREADS, 0},
    {"max-terms", set_limit, AT(job.max_terms), 1, INT32_MAX, DEFAULT_MAX_TERMS},
    {"max-memory", set_limit, AT(job.max_bytes), 1, INT32_MAX, DEFAULT_MAX_MEGABYTES},
    {"max-work", set_limit, AT(job.max_work), 1, INT32_MAX, DEFAULT_MAX_WORK},
};

/* This also frees what the options hold. */
static void restore_defaults(varit_context *context)
{
    for (const option *o = OPTIONS; o < OPTIONS + COUNT_OF(OPTIONS); o++)
        o->set(context, o, NULL, "");
}

varit_context *varit_context_new(void)
{
    varit_context *context = NEW(varit_context, 1);
    job_init(&context->job);
    restore_defaults(context);
    context->request.choice = &context->choice;
    context->given = NEW(text, COUNT_OF(OPTIONS));
    return context;
}

void varit_context_free(varit_context *context)
{
    if (context == NULL)
        return;
    restore_defaults(context);
    for (slong i = 0; i < COUNT_OF(OPTIONS); i++)
        text_clear(context->given + i);
    flint_free(context->given);
    best_choice_forget(&context->choice);
    job_clear(&context->job);
    flint_free(context);
}

static void apply(varit_context *context, const option *o, const char *value)
{
    text label = {0};
    text_format(&label, "`%s`", o->name);
    if (o->set(context, o, value, text_string(&label))) {
        if (o->set != set_format)
            best_choice_forget(&context->choice);
        text *given = context->given + (o - OPTIONS);
        text_truncate(given, o->accumulates && value != NULL ? given->length : 0);
        if (value != NULL)
            text_append(given, value, (slong)strlen(value) + 1);
    }
    text_clear(&label);
}

varit_context *context_copy(const varit_context *context)
{
    varit_context *copy = varit_context_new();
    for (slong i = 0; i < COUNT_OF(OPTIONS); i++) {
        const text *given = context->given + i;
        for (slong at = 0; at < given->length; at += (slong)strlen(given->bytes + at) + 1)
            apply(copy, OPTIONS + i, given->bytes + at);
    }
    copy->choice = context->choice;
    if (copy->choice.model != NULL)
        model_hold(copy->choice.model);
    return copy;
}

void context_note_late_options(const varit_context *context, const varit_context *earlier)
{
    for (slong i = 0; i < COUNT_OF(OPTIONS); i++) {
        const text *now = context->given + i;
        const text *then = earlier->given + i;
        if (OPTIONS[i].shapes_solution && now->length > 0 &&
            (now->length != then->length ||
             memcmp(now->bytes, then->bytes, (size_t)now->length) != 0))
            job_note(&context->job,
                     "warning: `%s` came after the solution was made, and does not apply; "
                     "varit_solve makes one with it",
                     OPTIONS[i].name);
    }
}

varit_status varit_set(varit_context *context, const char *option_name, const char *value)
{
    job *j = context_start(context);
    suggestion near = {.word = option_name};
    for (const option *o = OPTIONS; o < OPTIONS + COUNT_OF(OPTIONS); o++) {
        if (strcmp(o->name, option_name) == 0) {
            apply(context, o, value);
            return context_finish(context);
        }
        suggestion_offer(&near, o->name);
    }
    if (near.nearest != NULL)
        job_record(j, VARIT_BAD_INPUT, "there is no option `%.60s`; did you mean `%s`?",
                   option_name, near.nearest);
    else
        job_record(j, VARIT_BAD_INPUT, "there is no option `%.60s`", option_name);
    return context_finish(context);
}
