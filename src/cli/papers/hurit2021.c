#include "cli/papers/papers.h"

static const char *const TABLE_3[][5] = {
    {"Euler", "1.28e-02", "1.03e-02", "1.13e-02", "2.30e-02"},
    {"Heun", "2.74e-04", "1.69e-04", "2.15e-04", "2.65e-04"},
    {"RK4", "6.64e-08", "4.13e-08", "1.22e-07", "3.79e-08"},
};

static void reproduce(audit *a)
{
    say(a,
        "\nTable 3: absolute error, taken as the mean over all 301 nodes (published, computed)\n"
        "         %-19s%-19s%-19s%s\n",
        "S", "E", "I", "R");
    varit_table *errors = compute_table(a, varit_compare, "meningitis",
                                        "method euler,heun,rk4 until 30 points 301 digits 6");
    for (size_t row = 0; row < COUNT_OF(TABLE_3); row++) {
        say(a, "  %-5s", TABLE_3[row][0]);
        for (size_t i = 0; i < 4; i++) {
            const double error = figure_at(errors, 4 * row + i, 4);
            set_beside(a, TABLE_3[row][i + 1], error, agrees(TABLE_3[row][i + 1], error));
        }
        say(a, "\n");
    }
    varit_table_free(errors);
    verdict_on_figures(a, "to their last digit");
}

const paper HURIT2021 = {
    "hurit2021",
    "R. U. Hurit, S. Mungkasi, \"The Euler, Heun, and Fourth Order Runge-Kutta Solutions to SEIR\n"
    "Model for the Spread of Meningitis Disease\", Mathline 6(2), 140-153, 2021.",
    reproduce};
