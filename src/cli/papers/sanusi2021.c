#include "cli/papers/papers.h"

/* The paper has no table, so its text is set beside figures that were recomputed independently:
 * with its own alpha, and with the 0.2925 of an earlier problem. */
typedef struct {
    const char *name, *in_text;
    double sign;
    const char *heights[2], *times[2];
} extreme;

static const extreme EXTREMES[] = {
    {"least x", "month 60", -1, {"0.02408", NULL}, {"73.2", "60.5"}},
    {"peak y", "12%, months 14-18", 1, {"0.1097", "0.1346"}, {"20.1", "17.0"}},
    {"peak z", "near 60%, month 28", 1, {"0.4296", "0.4592"}, {"31.7", "27.3"}},
    {"peak w", "month 50", 1, {"0.9727", "0.9811"}, {"76.6", "64.1"}},
};

static size_t extreme_row(const varit_table *values, size_t column, double sign)
{
    size_t best_row = 0;
    double best = sign * figure_at(values, 0, column);
    for (size_t row = 1; values != NULL && row < varit_table_rows(values); row++) {
        const double value = sign * figure_at(values, row, column);
        if (value > best) {
            best = value;
            best_row = row;
        }
    }
    return best_row;
}

static void reproduce(audit *a)
{
    varit_table *runs[] = {
        compute_table(a, varit_eval, "dengue-sirs", "method rk4"),
        compute_table(a, varit_eval, "dengue-sirs", "method rk4 set alpha=0.2925")};
    say(a, "\nThe readings in its text, against RK4 with step 0.01\n  %-9s%-20s%-19s%s\n", "",
        "its text", "computed", "with alpha = 0.2925");
    bool as_documented[] = {true, true};
    for (size_t i = 0; i < COUNT_OF(EXTREMES); i++) {
        const extreme *e = EXTREMES + i;
        say(a, "  %-9s%-20s", e->name, e->in_text);
        for (size_t run = 0; run < 2; run++) {
            const size_t row = extreme_row(runs[run], i + 1, e->sign);
            const double height = figure_at(runs[run], row, i + 1);
            const double time = figure_at(runs[run], row, 0);
            say(a, "%.5f at %.2f%s", height, time, run == 0 ? "   " : "\n");
            as_documented[run] = as_documented[run] && agrees(e->times[run], time) &&
                                 (e->heights[run] == NULL || agrees(e->heights[run], height));
        }
    }
    verdict(a, as_documented[0], "the readings do not follow from the paper's parameters.");
    verdict(
        a, as_documented[1],
        "the other alpha explains three of the times but not the heights. The cause is not known.");
    varit_table_free(runs[0]);
    varit_table_free(runs[1]);
}

const paper SANUSI2021 = {
    "sanusi2021",
    "W. Sanusi, M. I. Pratama, M. Rifandi, S. Sidjara, Irwan, S. Side, \"Numerical Solution of "
    "SIRS\n"
    "model for Dengue Fever Transmission in Makassar City with Runge Kutta Method\",\n"
    "J. Phys.: Conf. Ser. 1752, 012004, 2021.",
    reproduce};
