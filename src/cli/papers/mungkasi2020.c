#include "cli/papers/papers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* For T = 0.0625, 0.125, ..., 8: RVIM's and IRVIM's error in x, then in y, then in z. */
static const char *const TABLE_1[][6] = {
    {"7.828e-11", "1.069e-11", "2.326e-10", "1.065e-11", "1.767e-10", "6.628e-11"},
    {"1.245e-09", "1.679e-10", "3.699e-09", "1.666e-10", "2.813e-09", "1.051e-09"},
    {"1.966e-08", "2.585e-09", "5.848e-08", "2.546e-09", "4.452e-08", "1.651e-08"},
    {"3.069e-07", "3.827e-08", "9.139e-07", "3.711e-08", "6.973e-07", "2.548e-07"},
    {"4.678e-06", "5.219e-07", "1.397e-05", "4.905e-07", "1.069e-05", "3.795e-06"},
    {"6.824e-05", "5.934e-06", "2.047e-04", "5.218e-06", "1.574e-04", "5.276e-05"},
    {"9.229e-04", "4.102e-05", "0.0027919", "3.049e-05", "0.0021430", "6.461e-04"},
    {"0.0111825", "2.190e-04", "0.0341625", "1.865e-04", "0.0251827", "0.0063623"},
};

typedef struct {
    const char *method;
    int n;
    char variable;
    int power;
    double rate;
    const char *coefficient;
} published_term;

/* Equations 63-75. RVIM's second iterate adds its terms to the first. */
static const published_term TERMS[] = {
    {"rvim", 1, 'x', 0, 0, "0.999936554613255"},
    {"rvim", 1, 'x', 1, 0, "-0.013002260095565"},
    {"rvim", 1, 'y', 0, 0, "6.344538674522951e-5"},
    {"rvim", 1, 'y', 1, 0, "0.012981397158706"},
    {"rvim", 1, 'z', 0, 0, "0.056"},
    {"rvim", 1, 'z', 1, 0, "-0.001786340333092"},
    {"rvim", 2, 'x', 2, 0, "2.922129863382771e-4"},
    {"rvim", 2, 'x', 3, 0, "-1.797712645859135e-6"},
    {"rvim", 2, 'y', 2, 0, "-0.002426568392435"},
    {"rvim", 2, 'y', 3, 0, "1.797712645859135e-6"},
    {"rvim", 2, 'z', 2, 0, "0.002326577943793"},
    {"rvim", 2, 'z', 3, 0, "2.898649165560514e-6"},
    {"irvim", 1, 'x', 0, 0, "-281.6578916098469"},
    {"irvim", 1, 'x', 0, -0.000046, "282.6578281644602"},
    {"irvim", 1, 'y', 0, 0, "0.039535096537185"},
    {"irvim", 1, 'y', 0, -0.328879, "-0.039471651150440"},
    {"irvim", 1, 'z', 0, 0, "6.953457247000386e-4"},
    {"irvim", 1, 'z', 0, -0.0323, "0.055304654275300"},
    {"irvim", 2, 'x', 0, 0, "989.6062591087595"},
    {"irvim", 2, 'x', 0, -0.0323, "-112.1394699131363"},
    {"irvim", 2, 'x', 0, -0.000046, "-988.8441677478064"},
    {"irvim", 2, 'x', 1, -0.000046, "-0.045637335561829"},
    {"irvim", 2, 'x', 0, -0.032346, "112.3773151067964"},
    {"irvim", 2, 'y', 0, 0, "-0.138275438440894"},
    {"irvim", 2, 'y', 0, -0.000046, "0.138785753138611"},
    {"irvim", 2, 'y', 0, -0.0323, "-12.195558224211080"},
    {"irvim", 2, 'y', 0, -0.032346, "12.240753231341959"},
    {"irvim", 2, 'y', 0, -0.328879, "-0.045641876441850"},
    {"irvim", 2, 'z', 0, 0, "0.458679635953938"},
    {"irvim", 2, 'z', 0, -0.328879, "0.049873985565270"},
    {"irvim", 2, 'z', 0, -0.0323, "-0.450064522921528"},
    {"irvim", 2, 'z', 1, -0.0323, "-8.199280671486153e-4"},
    {"irvim", 2, 'z', 0, -0.361179, "-0.002489098597680"},
};
static const published_term *const MISPRINTED_TERM = TERMS + 2;

static varit_formula *formula_with(audit *a, const published_term *term)
{
    char options[64];
    (void)snprintf(options, sizeof options, "method %s n %d digits 20", term->method, term->n);
    return compute_formula(a, "dengue", options);
}

/* NaN if there is no formula, or no such term. The variables are x, y and z, in that order. */
static double coefficient_of(const varit_formula *formula, const published_term *term)
{
    const varit_sum *sum =
        formula != NULL ? varit_formula_sum(formula, 0, (size_t)(term->variable - 'x')) : NULL;
    for (size_t k = 0; k < varit_sum_terms(sum); k++)
        if (varit_sum_term(sum, k, VARIT_TERM_RATE).value == term->rate &&
            varit_sum_term(sum, k, VARIT_TERM_POWER).value == term->power)
            return varit_sum_term(sum, k, VARIT_TERM_COEFFICIENT).value;
    return NAN;
}

static void check_iterates(audit *a)
{
    say(a, "\nEquations 63-75: coefficients of t^k*exp(r*t)\n  %-10s%3s%11s%24s%24s\n", "", "k",
        "r", "published", "computed");
    varit_formula *formula = NULL;
    double constant = NAN;
    for (const published_term *term = TERMS; term < TERMS + COUNT_OF(TERMS); term++) {
        if (term == TERMS || term->n != term[-1].n || strcmp(term->method, term[-1].method) != 0) {
            varit_formula_free(formula);
            formula = formula_with(a, term);
        }
        const double computed = coefficient_of(formula, term);
        constant = term == MISPRINTED_TERM ? computed : constant;
        const bool agreeing = fabs(strtod(term->coefficient, NULL) / computed - 1) <= 1e-12;
        say(a, "  %-6s %c%d %3d%11g%24s%24.15g%s\n", term->method, term->variable, term->n,
            term->power, term->rate, term->coefficient, computed, agreeing ? "" : " (differs)");
        a->figures++;
        a->agreeing += agreeing;
    }
    varit_formula_free(formula);
    verdict_on_figures(a, "to a relative 1e-12");

    say(a, "\nEquation 64 prints the constant of y1 as 6.344538674522951e+5; it is y(0) = %.12e.\n",
        constant);
    verdict(a, agrees("6.344538674523e-5", constant),
            "a misprint, of 10^5 for 10^-5. It is corrected above.");
}

static void check_errors(audit *a)
{
    say(a,
        "\nTable 1: mean error of the third iterate on [0, T] (published, computed)\n  "
        "%-12s%-21s%s\n",
        "T", "RVIM", "IRVIM");
    varit_table *errors = compute_table(a, varit_compare, "dengue", "digits 6");
    for (size_t row = 0; row < COUNT_OF(TABLE_1); row++)
        for (size_t i = 0; i < 3; i++) {
            say(a, "  %-8g %c", figure_at(errors, 6 * row, 0), "xyz"[i]);
            for (size_t method = 0; method < 2; method++) {
                const double error = figure_at(errors, 6 * row + 3 * method + i, 4);
                set_beside(a, TABLE_1[row][2 * i + method], error,
                           agrees(TABLE_1[row][2 * i + method], error));
            }
            say(a, "\n");
        }
    varit_table_free(errors);
    verdict_on_figures(a, "to their last digit");
}

static bool stays_inside(audit *a, const char *name, const char *options)
{
    varit_table *values = compute_table(a, varit_eval, "dengue", options);
    double least = INFINITY;
    double largest = -INFINITY;
    for (size_t row = 0; values != NULL && row < varit_table_rows(values); row++)
        for (size_t column = 1; column <= 3; column++) {
            least = fmin(least, figure_at(values, row, column));
            largest = fmax(largest, figure_at(values, row, column));
        }
    say(a, "  %-5s from %.6f to %.6f\n", name, least, largest);
    varit_table_free(values);
    return least >= 0 && largest <= 1;
}

static void reproduce(audit *a)
{
    check_iterates(a);
    check_errors(a);
    say(a, "\nFigures 2-4: the range of the third iterates on [0, 16]\n");
    const bool rvim_inside = stays_inside(a, "RVIM", "method rvim t 0:16");
    const bool irvim_inside = stays_inside(a, "IRVIM", "method irvim t 0:16");
    verdict(a, !rvim_inside && irvim_inside,
            "RVIM leaves [0, 1] and IRVIM stays inside, as published.");
}

const paper MUNGKASI2020 = {
    "mungkasi2020",
    "S. Mungkasi, \"Improved Variational Iteration Solutions to the SIR Model of Dengue Fever "
    "Disease\n"
    "for the Case of South Sulawesi\", J. Math. Fund. Sci. 52(3), 297-311, 2020.",
    reproduce};
