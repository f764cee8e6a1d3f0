#include "methods/method.h"

#include "support/spelling.h"

const method METHODS[METHOD_COUNT] = {
    [SAM] = {"sam", "picard", "SAM", KIND_ITERATION, false, true, false, false, false, "of", NULL},
    [RVIM] = {"rvim", "", "RVIM", KIND_ITERATION, false, true, false, false, false, "of", NULL},
    [IRVIM] = {"irvim", "vim", "IRVIM", KIND_ITERATION, true, true, false, false, true, "of", NULL},
    [TAYLOR] = {"taylor", "", "Taylor", KIND_TAYLOR, false, true, false, false, false, "for", NULL},
    {"euler", "", "Euler", KIND_FIXED_STEP, false, false, true, false, false, "for", &EULER},
    {"heun", "", "Heun", KIND_FIXED_STEP, false, false, true, false, false, "for", &HEUN},
    {"rk3", "", "RK3", KIND_FIXED_STEP, false, false, true, false, false, "for", &KUTTA3},
    {"rk4", "", "RK4", KIND_FIXED_STEP, false, false, true, false, false, "for", &CLASSICAL_RK4},
    [REFERENCE] = {"reference", "", "reference", KIND_REFERENCE, false, false, false, true, false,
                   "of", NULL},
};

const method *method_find(const char *name, job *j)
{
    for (const method *m = METHODS; m < METHODS + METHOD_COUNT && *name != '\0'; m++)
        if (equal_ignoring_case(name, m->name) || equal_ignoring_case(name, m->alias))
            return m;
    text names = {0};
    for (slong i = 0; i < METHOD_COUNT; i++)
        text_format(&names, "%s%s", i > 0 ? ", " : "", METHODS[i].name);
    job_record(j, VARIT_BAD_INPUT, "`method`: there is no method '%.60s'; choose from %s", name,
               text_string(&names));
    text_clear(&names);
    return NULL;
}

void text_add_approximant(text *out, approximant c)
{
    text_add(out, c.method->label);
    if (method_has_n(c.method))
        text_format(
            out, c.method->kind == KIND_TAYLOR ? " polynomial of degree %ld" : " iterate %ld", c.n);
    else if (c.method->kind == KIND_REFERENCE)
        text_add(out, " solution");
}
