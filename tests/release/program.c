/* Calls every released function, through the released headers in ./include. program.txt has what
 * it printed with the released library. */
#include <varit/varit.h>

#include <string.h>

typedef varit_status (*tabulator)(varit_table **, const varit_model *, varit_context *);
typedef varit_status (*writer)(FILE *, const varit_model *, varit_context *);

static void print_status(varit_status status, const varit_context *context)
{
    printf("%d: %s, %s\n", (int)status, varit_status_text(status),
           *varit_message(context) != '\0' ? "with a message" : "without a message");
}

static void print_table(tabulator make, const varit_model *model, varit_context *context)
{
    varit_table *table = NULL;
    print_status(make(&table, model, context), context);
    for (size_t row = 0; table != NULL && row < varit_table_rows(table); row++)
        for (size_t column = 0; column < varit_table_columns(table); column++)
            printf("%s=%s (%.17g)%c", varit_table_heading(table, column),
                   varit_table_text(table, row, column), varit_table_number(table, row, column),
                   column + 1 < varit_table_columns(table) ? ' ' : '\n');
    varit_table_free(table);
}

/* For text that is for people to read, and may be worded otherwise. */
static void print_outcome(writer write, const varit_model *model, varit_context *context)
{
    FILE *out = tmpfile();
    print_status(write != NULL ? write(out, model, context) : varit_write_models(out, context),
                 context);
    puts(ftell(out) > 0 ? "some text" : "no text");
    (void)fclose(out);
}

static void count_note(const char *note, void *count)
{
    *(int *)count += *note != '\0';
}

static int cancel(const char *activity, double fraction, void *unused)
{
    (void)unused;
    return activity != NULL && fraction >= 0;
}

static void use_dengue(varit_context *context)
{
    varit_model *model = NULL;
    int notes = 0;
    varit_on_note(context, count_note, &notes);
    print_status(varit_model_open(&model, "dengue", context), context);
    print_outcome(varit_write_show, model, context);
    print_outcome(varit_write_formula, model, context);
    print_outcome(NULL, NULL, context);
    varit_set(context, "t", "0,1/3,8,40");
    print_table(varit_eval, model, context);
    puts(notes > 0 ? "a note" : "no note");
    varit_on_note(context, NULL, NULL);
    varit_set(context, "until", "1,8");
    print_table(varit_compare, model, context);
    varit_set(context, "until", NULL);
    varit_set(context, "tol", "1e-3");
    print_table(varit_horizon, model, context);
    varit_set(context, "format", "csv");
    print_status(varit_write_horizon(stdout, model, context), context);
    varit_set(context, "tol", NULL);
    print_status(varit_write_compare(stdout, model, context), context);
    print_status(varit_write_eval(stdout, model, context), context);
    varit_set(context, "format", "gp");
    varit_set(context, "t", "0:8");
    print_outcome(varit_write_plot, model, context);
    varit_set(context, "format", NULL);
    varit_set(context, "n", "9");
    print_outcome(varit_write_formula, model, context);
    varit_set(context, "n", "6");
    varit_on_progress(context, cancel, NULL);
    print_outcome(varit_write_formula, model, context);
    varit_model_free(model);
}

static void use_own_models(varit_context *context)
{
    varit_model *model = NULL;
    print_status(varit_model_parse(&model, "broken", "x' = (x", context), context);
    print_status(varit_set(context, "no-such-option", "1"), context);
    FILE *stream = tmpfile();
    (void)fputs("par k=1\nx' = k*x^2\nx(0) = 1\naux twice = 2*x\n", stream);
    (void)fseek(stream, 0, SEEK_SET);
    varit_set(context, "set", "k=1/2");
    print_status(varit_model_read(&model, "growth", stream, context), context);
    (void)fclose(stream);
    varit_set(context, "set", "k=7"); /* too late, and without effect */
    varit_set(context, "method", "reference");
    varit_set(context, "digits", "30");
    varit_set(context, "t", "1,3/2");
    print_table(varit_eval, model, context);
    varit_set(context, "t", "3");
    print_table(varit_eval, model, context);
    varit_model_free(model);
}

int main(void)
{
    varit_context *first = varit_context_new(), *second = varit_context_new();
    printf("major version %.*s\n", (int)strcspn(varit_version(), "."), varit_version());
    use_dengue(first);
    use_own_models(second);
    varit_context_free(first);
    varit_context_free(second);
    return 0;
}
