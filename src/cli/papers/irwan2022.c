#include "cli/papers/papers.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    size_t step;
    const char *figures[2][3]; /* Heun, then RK3; B, S, E */
} published_row;

static const published_row TABLES_2_AND_3[] = {
    {1, {{"1.9689", "10.0441", "1.9141"}, {"1.9688", "10.0441", "1.9139"}}},
    {2, {{"1.9422", "10.0883", "1.8387"}, {"1.9420", "10.0882", "1.8384"}}},
    {3, {{"1.9193", "10.1324", "1.7720"}, {"1.9191", "10.1324", "1.7716"}}},
    {100, {{"3.2839", "14.9058", "1.0047"}, {"3.2839", "14.9057", "1.0046"}}},
};

static const published_row TABLE_4[] = {
    {1,
     {{"0.01580653", "0.004392061", "0.0448581146"},
      {"0.0158406830", "0.004392601", "0.0449708145"}}},
    {2,
     {{"0.01375970", "0.004375682", "0.0410180794"},
      {"0.0137860760", "0.004376128", "0.0411007784"}}},
    {3,
     {{"0.01192061", "0.004359831", "0.0376430268"},
      {"0.0119408444", "0.004360198", "0.0377035363"}}},
    {4,
     {{"0.01026313", "0.004344489", "0.0346565132"},
      {"0.0102784841", "0.004344789", "0.0347004142"}}},
    {99,
     {{"0.007834610", "0.003742199", "0.0002520638"},
      {"0.0078346892", "0.003742195", "0.0002514436"}}},
    {100,
     {{"0.007830407", "0.003738210", "0.0002407711"},
      {"0.0078304810", "0.003738206", "0.0002401746"}}},
};

static const char *const METHOD_NAMES[] = {"Heun", "RK3"};
enum { HEUN, RK3, LAST_STEP = 100 };

static void check_values(audit *a, const varit_table *values, int method)
{
    say(a, "\nTable %d: %s's B, S and E (published, computed)\n", 2 + method, METHOD_NAMES[method]);
    for (size_t row = 0; row < COUNT_OF(TABLES_2_AND_3); row++) {
        const published_row *p = TABLES_2_AND_3 + row;
        say(a, "  t = %.2f", figure_at(values, p->step, 0));
        for (size_t i = 0; i < 3; i++) {
            const double value = figure_at(values, p->step, i + 1);
            set_beside(a, p->figures[method][i], value, agrees(p->figures[method][i], value));
        }
        say(a, "\n");
    }
    verdict_on_figures(a, "to a unit of their last digit");
}

static void check_changes(audit *a, const varit_table *values, int method)
{
    say(a,
        "\nTable 4, %s: \"approximate relative error\", as |u[i] - u[i-1]| / |u[i]| (published, "
        "computed)\n",
        METHOD_NAMES[method]);
    for (const published_row *p = TABLE_4; p < TABLE_4 + COUNT_OF(TABLE_4); p++) {
        say(a, "  i = %3zu", p->step);
        for (size_t i = 0; i < 3; i++) {
            const char *published = p->figures[method][i];
            const double change =
                fabs(1 - figure_at(values, p->step - 1, i + 1) / figure_at(values, p->step, i + 1));
            set_beside(a, published, change,
                       method == RK3 ? agrees(published, change)
                                     : fabs(strtod(published, NULL) / change - 1) <= 3e-5);
        }
        say(a, "\n");
    }
    verdict_on_figures(a, method == RK3 ? "to their last digit" : "to a relative 3e-5");
}

static void reproduce(audit *a)
{
    varit_table *values[] = {compute_table(a, varit_eval, "budworm", "method heun digits 15"),
                             compute_table(a, varit_eval, "budworm", "method rk3 digits 15")};
    varit_table *solution =
        compute_table(a, varit_eval, "budworm", "method reference t 5 digits 15");
    for (int method = HEUN; method <= RK3; method++)
        check_values(a, values[method], method);
    for (int method = HEUN; method <= RK3; method++)
        check_changes(a, values[method], method);

    say(a,
        "\nThe paper finds from Table 4 that Heun is the better method for B.\n"
        "  the solution has B(5) = %.14f\n",
        figure_at(solution, 0, 1));
    double errors[2];
    for (int method = HEUN; method <= RK3; method++) {
        errors[method] = fabs(figure_at(values[method], LAST_STEP, 1) - figure_at(solution, 0, 1));
        say(a, "  %-4s is off by %.1e; Table 4 gives it %s\n", METHOD_NAMES[method], errors[method],
            TABLE_4[COUNT_OF(TABLE_4) - 1].figures[method][0]);
        varit_table_free(values[method]);
    }
    varit_table_free(solution);
    verdict(a, agrees("3.7e-5", errors[HEUN]) && agrees("2.5e-7", errors[RK3]),
            "the paper is wrong. Table 4 is the change per step, not an error, and RK3 is better.");
}

const paper IRWAN2022 = {
    "irwan2022",
    "Irwan, M. Irwan, Rosmaniar, W. Alwi, R. Ibnas, \"Analysis of the Spruce Budworm Model Using "
    "the\n"
    "Heun Method and Third-Order Runge-Kutta\", Barekeng 16(3), 967-974, 2022.",
    reproduce};
