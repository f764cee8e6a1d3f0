#include "cli/papers/papers.h"

enum { ROWS = 16 };

/* Tables 1 (Euler) and 2 (Heun): x, y and z at t = 4.5, 4.6, ..., 6. */
static const char *const TABLES[2][ROWS][3] = {
    {
        {"0.93668", "0.034476", "0.07759"},
        {"0.93499", "0.035030", "0.07853"},
        {"0.93329", "0.035582", "0.07948"},
        {"0.93157", "0.036135", "0.08046"},
        {"0.92983", "0.036687", "0.08144"},
        {"0.92807", "0.037239", "0.08245"},
        {"0.92629", "0.037791", "0.08346"},
        {"0.92450", "0.038343", "0.08449"},
        {"0.92268", "0.038896", "0.08553"},
        {"0.92085", "0.039449", "0.08659"},
        {"0.91900", "0.040003", "0.08766"},
        {"0.91713", "0.040558", "0.08875"},
        {"0.91524", "0.041114", "0.08985"},
        {"0.91333", "0.041672", "0.09096"},
        {"0.91140", "0.042230", "0.09209"},
        {"0.90945", "0.042790", "0.09323"},
    },
    {
        {"0.936273", "0.034469", "0.077951839"},
        {"0.934570", "0.035029", "0.078899432"},
        {"0.932849", "0.035589", "0.079862031"},
        {"0.931111", "0.036148", "0.080839501"},
        {"0.929354", "0.036707", "0.081831718"},
        {"0.927579", "0.037265", "0.082838564"},
        {"0.925786", "0.037824", "0.083859927"},
        {"0.923975", "0.038383", "0.084895703"},
        {"0.922144", "0.038942", "0.085945792"},
        {"0.920295", "0.039502", "0.087010100"},
        {"0.918427", "0.040062", "0.088088537"},
        {"0.916539", "0.040624", "0.089181019"},
        {"0.914631", "0.041186", "0.090287465"},
        {"0.912705", "0.041750", "0.091407799"},
        {"0.910758", "0.042314", "0.092541946"},
        {"0.908791", "0.042880", "0.093689836"},
    },
};

static const char *const LAST_ROW_AS_STATED[2][3] = {
    {"0.9094112215", "0.0428236682", "0.0932947571"},
    {"0.9087430670", "0.0429140147", "0.0937561114"}};

static varit_table *compute(audit *a, int method, const char *initial_value)
{
    char options[100];
    (void)snprintf(options, sizeof options, "method %s t 4.5:0.1:6%s",
                   method == 0 ? "euler" : "heun", initial_value);
    return compute_table(a, varit_eval, "dengue", options);
}

static void check_as_stated(audit *a, int method)
{
    varit_table *values = compute(a, method, "");
    int agreeing = 0;
    for (size_t row = 0; row < ROWS; row++)
        for (size_t i = 0; i < 3; i++)
            agreeing += agrees(TABLES[method][row][i], figure_at(values, row, i + 1));
    say(a, "\nTable %d, %s, with the stated y(0) = 487/7675893: %d of %d figures agree\n  t = 6.0",
        method + 1, method == 0 ? "Euler" : "Heun", agreeing, 3 * ROWS);
    bool as_documented = agreeing < 3 * ROWS;
    for (size_t i = 0; i < 3; i++) {
        const double value = figure_at(values, ROWS - 1, i + 1);
        say(a, "  %s %.10f", TABLES[method][ROWS - 1][i], value);
        as_documented = as_documented && agrees(LAST_ROW_AS_STATED[method][i], value);
    }
    say(a, "\n");
    verdict(a, as_documented, "the paper is wrong. The table does not follow from its y(0).");
    varit_table_free(values);
}

static void check_with_a_tenth(audit *a, int method)
{
    varit_table *values = compute(a, method, " set y=48.7/7675893");
    say(a,
        "\nTable %d with a tenth of that, y(0) = 48.7/7675893: x, y and z (published, computed)\n",
        method + 1);
    for (size_t row = 0; row < ROWS; row++) {
        say(a, "  t = %.1f", figure_at(values, row, 0));
        for (size_t i = 0; i < 3; i++) {
            const double value = figure_at(values, row, i + 1);
            set_beside(a, TABLES[method][row][i], value, agrees(TABLES[method][row][i], value));
        }
        say(a, "\n");
    }
    verdict_on_figures(a, "to a unit of their last digit, so it was computed with that y(0)");
    varit_table_free(values);
}

static void reproduce(audit *a)
{
    for (int method = 0; method < 2; method++) {
        check_as_stated(a, method);
        check_with_a_tenth(a, method);
    }
}

const paper LEDE2019 = {
    "lede2019",
    "Y. K. Lede, S. Mungkasi, \"Performance of the Runge-Kutta methods in solving a mathematical\n"
    "model for the spread of dengue fever disease\", AIP Conf. Proc. 2202, 020044, 2019.",
    reproduce};
