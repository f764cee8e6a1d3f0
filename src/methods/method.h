/* What a method is: its names, its capabilities and its functions. table.c lists them. */
#ifndef METHODS_METHOD_H
#define METHODS_METHOD_H

#include "expoly/expoly.h"
#include "model/structure/split.h"
#include "numeric/runge_kutta/runge_kutta.h"
#include "numeric/taylor/stages.h"

typedef struct problem problem;
typedef struct evaluator evaluator;
typedef struct recurrence recurrence;
typedef struct recipe recipe;
typedef struct form_forecast form_forecast;
typedef struct closed_form closed_form;
typedef struct form_request form_request;
typedef struct method method;
typedef struct resummation resummation;

/* Of a Padé approximant. */
typedef struct {
    slong numerator, denominator;
} pade_degrees;

/* One approximation. */
typedef struct {
    const method *method;
    slong n;
} approximant;

typedef enum {
    FORM_MADE,
    FORM_NONE, /* there is none in that ring; the job has the reason, as bad input */
    FORM_FAILED,
} form_outcome;

/* What the methods that work in the same way share. */
typedef struct {
    bool takes_n, takes_step, has_stages, has_formulas, is_solution;
    bool has_cheap_exact_forms;
    bool has_quotients;      /* each state of a formula has a denominator */
    bool has_defects;        /* see evaluator_report_defects */
    const char *noun;        /* after its label, and before n */
    const char *preposition; /* between that and a model's name */

    /* See evaluator_new. */
    evaluator *(*open)(const problem *s, const approximant *approximants, slong count,
                       stage_plan *stages);
    /* Fails for a problem that the method does not apply to. It may be NULL. */
    bool (*admits)(const problem *s, const method *m);
    /* For each state, the first n up to `n` that the system's structure alone makes equal to the
     * solution, or WORD_MAX. It may be NULL if there never is one. */
    void (*find_exact)(slong *first_exact, const problem *s, approximant a);
    /* Whether its values at t0 may differ from the initial ones. NULL if they never do. */
    bool (*misses_start)(const problem *s, approximant a);
    /* Whether its definition makes it meet an equation of that order at t0, given that it has the
     * initial values. It may be NULL. */
    bool (*solves_at_start)(const problem *s, approximant a, int order);
    /* With formulas: see closed_form.h. The forecast may be NULL. */
    form_outcome (*make_form)(closed_form *form, recipe *r, const form_request *asked);
    form_outcome (*forecast)(form_forecast *out, recipe *r, const form_request *asked);
} method_family;

/* How the unknowns of a recurrence follow from one another. */
typedef struct {
    void (*add_approximation)(recurrence *r);
    bool is_sequential;           /* an equation reads the new values of those above it */
    void (*clear)(recurrence *r); /* what it keeps between approximations; may be NULL */
    bool takes_guess, takes_hbar;
    bool has_components; /* approximation n is a sum u_0 + ... + u_n, from powers of p */
    bool splits_forcing; /* u_0 follows the forcing alone, and so leaves an equilibrium */
} scheme;

struct method {
    const char *name, *alias, *label;
    const method_family *family;
    /* A recurrence is an operator and a scheme. */
    operator_kind operator_kind;
    bool shows_gain; /* compare divides another method's error by this one's */
    const scheme *scheme;
    const tableau *tableau;
    const resummation *resummation;
};

static inline bool method_takes_rates(const method *m)
{
    return m->scheme != NULL && (m->operator_kind == OPERATOR_SINGULAR || m->scheme->takes_hbar);
}

static inline bool approximant_misses_start(const problem *s, approximant a)
{
    return a.method->family->misses_start != NULL && a.method->family->misses_start(s, a);
}

/* Whether its operator is a Jacobian, which joins the equations and is new in each stage. */
static inline bool method_has_matrix(const method *m)
{
    return m->scheme != NULL && m->operator_kind == OPERATOR_JACOBIAN;
}

/* The degree through which it agrees with the solution's series, at least. */
static inline slong approximant_degree(approximant a)
{
    if (a.method->resummation != NULL)
        return 2 * a.n - !a.method->family->has_quotients;
    return method_has_matrix(a.method) ? 2 * a.n : a.n;
}

static inline bool method_takes_hbar(const method *m)
{
    return m->scheme != NULL && m->scheme->takes_hbar;
}

static inline bool method_has_components(const method *m)
{
    return m->scheme != NULL && m->scheme->has_components;
}

static inline bool method_is_resummation(const method *m)
{
    return m->resummation != NULL;
}

static inline bool method_takes_degrees(const method *m)
{
    return m->family->has_quotients;
}

/* The rates of a matrix, or of a transform, are the roots of a general polynomial. */
static inline bool method_takes_symbols(const method *m)
{
    return m->family->has_formulas && !method_has_matrix(m) &&
           (!method_is_resummation(m) || m->family->has_quotients);
}

static inline bool method_takes_guess(const method *m)
{
    return m->scheme != NULL && m->scheme->takes_guess;
}

/* "IRVIM iterate 3", "Taylor polynomial of degree 3", "RK4". */
static inline void text_add_approximant(text *out, approximant a)
{
    text_format(out, "%s%s", a.method->label, a.method->family->noun);
    if (a.method->family->takes_n)
        text_format(out, " %ld", a.n);
}

#endif
