#include "cli/commands.h"
#include "cli/papers/papers.h"

#include <string.h>

static const paper *const PAPERS[] = {&MUNGKASI2020, &LEDE2019, &HURIT2021, &IRWAN2022,
                                      &SANUSI2021};

static int run(invocation *call)
{
    audit a = {.call = call};
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(PAPERS) && a.status == EXIT_DONE; i++) {
        if (call->operand != NULL && strcasecmp(call->operand, PAPERS[i]->name) != 0)
            continue;
        say(&a, "%s== %s ==\n%s\n", found ? "\n" : "", PAPERS[i]->name, PAPERS[i]->citation);
        found = true;
        PAPERS[i]->reproduce(&a);
    }
    if (!found)
        return complain(EXIT_WRONG_CALL,
                        "there is no paper '%.60s'; choose from mungkasi2020, lede2019, hurit2021, "
                        "irwan2022 and sanusi2021",
                        call->operand);
    if (a.status != EXIT_DONE)
        return a.status;
    if (a.departures > 0)
        return complain(EXIT_CANNOT, "%d of %d verdicts depart from what is documented",
                        a.departures, a.verdicts);
    say(&a, "\nEvery verdict is as documented.\n");
    return EXIT_DONE;
}

const command REPRODUCE_COMMAND = {
    .name = "reproduce",
    .operand = "[PAPER]",
    .summary = "recompute the results of the five papers, beside the published ones",
    .flags = "",
    .details =
        "Recomputes the tables of mungkasi2020, lede2019, hurit2021, irwan2022 and sanusi2021,\n"
        "and shows where a paper is wrong. Exits with 1 if a figure departs from what is "
        "documented.\n",
    .examples = "  varit reproduce\n"
                "  varit reproduce lede2019\n",
    .run = run,
};
