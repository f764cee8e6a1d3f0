#include "methods/table.h"

#include "methods/families/fixed_step.h"
#include "methods/families/pade/laplace.h"
#include "methods/families/pade/pade.h"
#include "methods/families/pade/quotient.h"
#include "methods/families/recurrences.h"
#include "methods/families/taylor.h"
#include "methods/schemes/components.h"
#include "methods/schemes/gauss_seidel.h"
#include "methods/schemes/homotopy.h"
#include "methods/schemes/iteration.h"
#include "support/spelling.h"

#define SUCCESSIVE_APPROXIMATION &ITERATES, OPERATOR_DERIVATIVE, .scheme = &ITERATION

/* Readers see the label that they asked for, and programs one name. */
static const method PICARD = {"sam", "picard", "Picard", SUCCESSIVE_APPROXIMATION};

static const method METHODS[] = {
    {"sam", "", "SAM", SUCCESSIVE_APPROXIMATION},
    {"rvim", "", "RVIM", &ITERATES, OPERATOR_DERIVATIVE, .scheme = &ITERATION},
    {"irvim", "vim", "IRVIM", &ITERATES, OPERATOR_SINGULAR, .scheme = &ITERATION,
     .shows_gain = true},
    {"rvim-gs", "", "RVIM-GS", &ITERATES, OPERATOR_DERIVATIVE, .scheme = &GAUSS_SEIDEL},
    {"irvim-gs", "", "IRVIM-GS", &ITERATES, OPERATOR_SINGULAR, .scheme = &GAUSS_SEIDEL},
    {"jvim", "", "JVIM", &ITERATES, OPERATOR_JACOBIAN, .scheme = &ITERATION},
    {"adm", "ladm", "ADM", &COMPONENT_SUMS, OPERATOR_SINGULAR_DERIVATIVE, .scheme = &COMPONENTS},
    {"hpm", "", "HPM", &COMPONENT_SUMS, OPERATOR_SINGULAR, .scheme = &COMPONENTS},
    {"ham", "", "HAM", &COMPONENT_SUMS, OPERATOR_DERIVATIVE, .scheme = &HOMOTOPY},
    {"taylor", "dtm", "Taylor", .family = &TAYLOR_POLYNOMIALS},
    {"pade", "", "Padé", &PADE_QUOTIENTS, .resummation = &AS_QUOTIENT},
    {"laplace-pade", "", "Laplace-Padé", &PADE_SUMS, .resummation = &BY_LAPLACE_TRANSFORM},
    {"euler", "", "Euler", &FIXED_STEPS, .tableau = &EULER},
    {"heun", "", "Heun", &FIXED_STEPS, .tableau = &HEUN},
    {"rk3", "", "RK3", &FIXED_STEPS, .tableau = &KUTTA3},
    {"rk4", "", "RK4", &FIXED_STEPS, .tableau = &CLASSICAL_RK4},
    {"reference", "", "reference", .family = &TAYLOR_REFERENCE},
};
_Static_assert(sizeof METHODS / sizeof *METHODS <= MOST_METHODS, "raise MOST_METHODS");

const method *method_at(slong index)
{
    return index < COUNT_OF(METHODS) ? METHODS + index : NULL;
}

const method *method_named(const char *name)
{
    for (const method *m = METHODS; m < METHODS + COUNT_OF(METHODS) && *name != '\0'; m++)
        if (equal_ignoring_case(name, m->name) || equal_ignoring_case(name, m->alias))
            return m;
    return equal_ignoring_case(name, PICARD.alias) ? &PICARD : NULL;
}

const method *method_find(const char *name, job *j)
{
    const method *m = method_named(name);
    if (m != NULL)
        return m;
    text names = {0};
    text_add_method_names(&names, NULL, ", ");
    job_record(j, VARIT_BAD_INPUT, "`method`: there is no method '%.60s'; choose from %s, best",
               name, text_string(&names));
    text_clear(&names);
    return NULL;
}

const method *usual_method(slong index)
{
    static const char *const names[USUAL_METHOD_COUNT] = {"rvim", "irvim"};
    return method_named(names[index]);
}

const method *reference_method(void)
{
    return method_named("reference");
}

void text_add_method_names(text *out, bool (*wanted)(const method *), const char *last)
{
    const method *listed[MOST_METHODS];
    slong count = 0;
    for (const method *m = METHODS; m < METHODS + COUNT_OF(METHODS); m++)
        if (wanted == NULL || wanted(m))
            listed[count++] = m;
    for (slong i = 0; i < count; i++)
        text_format(out, "%s%s", i == 0 ? "" : i + 1 < count ? ", " : last, listed[i]->name);
}
