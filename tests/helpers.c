#include "helpers.h"

#include "model/bundled/bundled.h"

#include <stdlib.h>

enum { PRECISION = 2000 };

outcome last;

void forget_outcome(void)
{
    flint_free(last.message);
    free(last.written);
    text_clear(&last.notes);
    varit_table_free(last.table);
    last = (outcome){0};
}

void keep_note(const char *note, void *notes)
{
    text_format(notes, "%s\n", note);
}

int cancel_at_once(const char *activity, double fraction, void *unused)
{
    (void)activity;
    (void)fraction;
    (void)unused;
    return 1;
}

static varit_status read_model(varit_model **read, const char *model, varit_context *context)
{
    return bundled_find(model) != NULL ? varit_model_open(read, model, context)
                                       : varit_model_parse(read, "test.ode", model, context);
}

varit_status set_options(varit_context *context, const char *options)
{
    char *words = string_copy(options);
    varit_status status = VARIT_OK;
    for (char *rest = *words != '\0' ? words : NULL; rest != NULL && status == VARIT_OK;) {
        char *value = strsep(&rest, " ");
        const char *name = strsep(&value, "=");
        status = varit_set(context, name, value != NULL ? value : "true");
    }
    flint_free(words);
    return status;
}

static varit_status attempt(tabulator command, writer write, const char *model, const char *options)
{
    char *words = string_copy(options); /* either may be part of the last outcome */
    char *source = string_copy(model);
    forget_outcome();
    varit_context *context = varit_context_new();
    varit_on_note(context, keep_note, &last.notes);
    last.status = set_options(context, words);
    varit_model *read = NULL;
    if (last.status == VARIT_OK)
        last.status = read_model(&read, source, context);
    size_t length = 0;
    FILE *out = open_memstream(&last.written, &length);
    if (last.status == VARIT_OK && write != NULL)
        last.status = write(out, read, context);
    if (last.status == VARIT_OK && command != NULL)
        last.status = command(&last.table, read, context);
    assert_int_equal(fclose(out), 0);
    last.message = string_copy(varit_message(context));
    varit_model_free(read);
    varit_context_free(context);
    flint_free(source);
    flint_free(words);
    return last.status;
}

varit_status try_table(tabulator command, const char *model, const char *options)
{
    return attempt(command, NULL, model, options);
}

varit_status try_write(writer write, const char *model, const char *options)
{
    return attempt(NULL, write, model, options);
}

void tabulate(tabulator command, const char *model, const char *options)
{
    if (try_table(command, model, options) != VARIT_OK)
        fail_msg("%s with %s: %s", model, options, last.message);
}

const char *written(writer write, const char *model, const char *options)
{
    if (try_write(write, model, options) != VARIT_OK)
        fail_msg("%s with %s: %s", model, options, last.message);
    return last.written;
}

varit_model *model_of(const char *model)
{
    varit_context *context = varit_context_new();
    varit_model *read = NULL;
    if (read_model(&read, model, context) != VARIT_OK)
        fail_msg("%s", varit_message(context));
    varit_context_free(context);
    return read;
}

const char *cell_at(size_t row, size_t column)
{
    const char *cell = varit_table_text(last.table, row, column);
    assert_non_null(cell);
    return cell;
}

double number_at(size_t row, size_t column)
{
    return varit_table_number(last.table, row, column);
}

void assert_row(size_t row, const char *expected)
{
    text line = {0};
    for (size_t column = 1; column < varit_table_columns(last.table); column++)
        text_format(&line, "%s%s", column > 1 ? " " : "", cell_at(row, column));
    assert_string_equal(text_string(&line), expected);
    text_clear(&line);
}

void assert_contains(const char *string, const char *part)
{
    if (strstr(string, part) == NULL)
        fail_msg("'%s' is not in: %.2000s", part, string);
}

void assert_refused(varit_status actual, varit_status expected, const char *part_of_message)
{
    if (actual != expected)
        fail_msg("status %d, not %d, for '%s': %s", actual, expected, part_of_message,
                 last.message);
    assert_contains(last.message, part_of_message);
}

void read_decimal(arb_t value, arb_t unit, const char *printed)
{
    assert_int_equal(arb_set_str(value, printed, PRECISION), 0);
    const char *point = strchr(printed, '.');
    const char *mark = strchr(printed, 'e');
    const slong exponent = (mark != NULL ? strtol(mark + 1, NULL, 10) : 0) -
                           (point != NULL ? (slong)strcspn(point + 1, "e") : 0);
    arb_ui_pow_ui(unit, 10, (ulong)FLINT_ABS(exponent), PRECISION);
    if (exponent < 0)
        arb_inv(unit, unit, PRECISION);
}

static bool has_digits_of(const char *printed, const arb_t truth, slong digits)
{
    slong count = 0;
    for (const char *c = printed + strspn(printed, "-0."); *c != '\0' && *c != 'e'; c++)
        count += *c != '.';
    arb_ptr parts = balls_new(2);
    read_decimal(parts, parts + 1, printed);
    arb_sub(parts, parts, truth, PRECISION);
    arb_abs(parts, parts);
    const bool right = arb_is_zero(truth) ? strcmp(printed, "0") == 0
                                          : count == digits && arb_lt(parts, parts + 1);
    balls_free(parts, 2);
    return right;
}

void assert_digits_of(const char *printed, const arb_t truth, slong digits)
{
    if (!has_digits_of(printed, truth, digits))
        fail_msg("%s is not %s to %ld digits", printed, arb_get_str(truth, digits + 3, 0), digits);
}

void assert_digits(const char *printed, const char *expression, slong digits)
{
    arb_t truth;
    arb_init(truth);
    constant_value(truth, expression);
    assert_digits_of(printed, truth, digits);
    arb_clear(truth);
}

void assert_solution(const char *model, const char *time, const char *expression, slong digits)
{
    text options = {0};
    text_format(&options, "method=reference t=%s digits=%ld", time, digits);
    tabulate(varit_eval, model, options.bytes);
    arb_t truth;
    arb_init(truth);
    value_at(truth, expression, time);
    if (!has_digits_of(cell_at(0, 1), truth, digits))
        fail_msg("%s with %s gives %s, not %s", model, options.bytes, cell_at(0, 1),
                 arb_get_str(truth, digits + 3, 0));
    arb_clear(truth);
    text_clear(&options);
}

slong draw_count(slong usual)
{
    const char *wanted = getenv("VARIT_DRAWS");
    return wanted != NULL ? strtol(wanted, NULL, 10) : usual;
}

void add_filled(text *out, const char *pattern, const char *letters, const char *const *values)
{
    for (; *pattern != '\0'; pattern++) {
        const char *letter = strchr(letters, *pattern);
        if (letter != NULL)
            text_format(out, "(%s)", values[letter - letters]);
        else
            text_add_byte(out, *pattern);
    }
}

static void add_random_fraction(text *out, flint_rand_t random)
{
    const slong numerator = (slong)n_randint(random, 9) - 4;
    text_format(out, "(%ld/%lu)", numerator, 2 + n_randint(random, 4));
}

void add_random_model(text *out, flint_rand_t random, bool with_exponentials)
{
    const ulong states = 1 + n_randint(random, 3);
    for (ulong i = 0; i < states; i++) {
        text_format(out, "u%lu(0) = ", i);
        add_random_fraction(out, random);
        text_format(out, "\nu%lu' = u%lu*", i, i);
        add_random_fraction(out, random);
        for (ulong term = 1 + n_randint(random, 2); term > 0; term--) {
            text_add(out, " + ");
            add_random_fraction(out, random);
            for (ulong factor = n_randint(random, 3); factor > 0; factor--)
                text_format(out, "*u%lu", n_randint(random, states));
            const ulong forcing = n_randint(random, 6);
            text_add(out, forcing == 0                        ? "*t"
                          : forcing == 1 && with_exponentials ? "*exp(-t/2)"
                                                              : "");
        }
        text_add(out, "\n");
    }
    text_format(out, "@ total=1, t0=%s\n", n_randint(random, 3) == 0 ? "1/3" : "0");
}

void printed_value_at(arb_t value, const char *printed, const char *name, const char *time)
{
    text sum = {0};
    text_format(&sum, "\n%s(t) = ", name);
    const char *at = strstr(printed, sum.bytes);
    assert_non_null(at);
    at += sum.length;
    text_truncate(&sum, 0);
    for (; *at != '\0' && !(at[0] == '\n' && at[1] != ' '); at++)
        if (*at == 't')
            text_format(&sum, "(%s)", time);
        else
            text_append(&sum, *at == '\n' ? " " : at, 1);
    constant_value(value, sum.bytes);
    text_clear(&sum);
}

void assert_dengue_at_8(const char *options, const char *figures)
{
    text all = {0};
    text_format(&all, "%s t=8", options);
    tabulate(varit_eval, "dengue", all.bytes);
    assert_row(0, figures);
    const char *printed = written(varit_write_formula, "dengue", options);
    arb_t value;
    arb_init(value);
    for (const char *name = "xyz"; *name != '\0'; name++) {
        printed_value_at(value, printed, (char[]){*name, '\0'}, "8");
        text_truncate(&all, 0);
        text_append(&all, figures, (slong)strcspn(figures, " "));
        assert_digits_of(all.bytes, value, 12);
        figures += all.length + (figures[all.length] == ' ');
    }
    arb_clear(value);
    text_clear(&all);
}
