/* Prints the fifth IRVIM iterate of a logistic model at three times. */
#include <varit/varit.h>

int main(void)
{
    varit_context *context = varit_context_new();
    varit_model *model = NULL;
    varit_table *table = NULL;
    const int failed =
        varit_model_parse(&model, "logistic", "y' = y*(1 - y); y(0) = 0.1", context) ||
        varit_set(context, "n", "5") || varit_set(context, "t", "0:0.5:1") ||
        varit_eval(&table, model, context);
    if (failed)
        (void)fprintf(stderr, "%s\n", varit_message(context));
    for (size_t row = 0; !failed && row < varit_table_rows(table); row++)
        printf("y(%s) = %s\n", varit_table_text(table, row, 0), varit_table_text(table, row, 1));
    varit_table_free(table);
    varit_model_free(model);
    varit_context_free(context);
    return failed;
}
