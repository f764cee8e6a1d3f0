#include "emit/code/code.h"

#include "analysis/staging/staged.h"
#include "emit/table/report.h"
#include "support/budget.h"
#include "support/decimal.h"
#include "support/rational.h"

static void describe(code_plan *plan)
{
    const problem *s = plan->problem;
    const formula *f = &plan->formula;
    text *out = &plan->comment;
    text_add_subject_comment(out, s);
    text_add(out, "\nStates:");
    for (slong i = 0; i < s->states; i++)
        text_format(out, "%s %s",
                    i == 0        ? ""
                    : i % 10 == 0 ? ",\n "
                                  : ",",
                    s->model->variables[i].ascii);
    if (plan->fitted)
        text_format(out, "\nForm: Chebyshev series of degree %ld on %ld piece%s%s",
                    plan->fit.terms - 1, plan->fit.pieces, plan->fit.pieces == 1 ? "" : "s",
                    f->piecewise ? "" : ", since the sum of terms would lose digits in doubles");
    else
        text_add(out, f->is_quotient ? "\nForm: the quotient" : "\nForm: the sum of terms");
    text_add(out, ".\nRange: ");
    text_add_rational(out, f->low);
    text_add(out, " <= t <= ");
    text_add_rational(out, f->high);
    text_add(
        out,
        f->has_poles
            ? "; NaN outside it.\nAccuracy: none is promised, since the formula has a pole there.\n"
            : "; NaN outside it.\nAccuracy: within 1e-13 of each variable's largest size there, "
              "against the formula.\n");
    if (plan->fit.faint != NULL) {
        const short_text error = rounded(plan->fit.faint_error, 1);
        text_format(out, "A variable too near zero for that, such as %s, is within about %s.\n",
                    plan->fit.faint->ascii, error.string);
        job_note(s->job,
                 "%s is too near zero for the code to have its digits; it is within about %s",
                 plan->fit.faint->name, error.string);
    }
    text_add(out, "For the formula's own error against the solution, run varit compare.\n");
    /* A grid made in doubles can pass its end by a rounding or two. Far from t = 0 that can be much
     * of a short range, where the code must not extrapolate. */
    static const double TWO_ROUNDINGS = 0x1p-51;
    static const double SHARE_OF_THE_RANGE = 0x1p-20; /* so near its end a fit is still good */
    const double low = rational_to_double(f->low);
    const double high = rational_to_double(f->high);
    const double most = (high - low) * SHARE_OF_THE_RANGE;
    text_add_literal(&plan->low, low - fmin(fabs(low) * TWO_ROUNDINGS, most));
    text_add_literal(&plan->high, high + fmin(fabs(high) * TWO_ROUNDINGS, most));
}

/* Tries the formula itself, if it is small enough for doubles to have a chance. */
static bool try_sum(code_plan *plan)
{
    const problem *s = plan->problem;
    const job_limits saved = budget_enter(s->job, BUDGET_SUM_AS_CODE);
    const bool made = formula_make(&plan->formula, s, FOR_DOUBLES);
    budget_leave(s->job, saved);
    plan->fitted = !made || plan->formula.piecewise ||
                   !(plan->formula.double_loss <= CODE_ACCURACY || plan->formula.has_poles);
    return made || (s->job->status == VARIT_OVER_LIMIT && job_recover(s->job));
}

/* A formula in one piece has reported its own. */
static bool has_no_poles(evaluator *values, const formula *f)
{
    pole_list poles = {0};
    const bool ok = !f->staged || evaluator_report_defects(&poles, values, f->low, f->high);
    const bool found = poles.count > 0;
    pole_list_clear(&poles);
    return ok && (!found || job_fail(f->problem->job, VARIT_CANNOT_COMPUTE,
                                     "code for stages is fitted to their values, and no series "
                                     "fits a pole; change `stage`, or use `format` sympy"));
}

bool code_plan_init(code_plan *plan, const problem *s)
{
    *plan = (code_plan){.problem = s};
    if ((double)s->request->kept_digits > 2 - log10(CODE_ACCURACY))
        job_note(s->job,
                 "warning: code runs in doubles, and keeps only 1e-13 of a variable's size; "
                 "for this `tol`, use `format` sympy");
    if (s->request->exact || s->request->digits > 0)
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "this code runs in doubles, so `exact` and `digits` do not apply; drop "
                        "them, or use `format` sympy");
    if (!try_sum(plan))
        return false;
    const formula *f = &plan->formula;
    evaluator *values =
        plan->fitted ? evaluator_open(s, s->approximants[0], f->low, f->high) : NULL;
    const bool ok = !plan->fitted || (values != NULL && has_no_poles(values, f) &&
                                      chebyshev_fit_init(&plan->fit, values, f));
    evaluator_free(values);
    if (ok)
        describe(plan);
    return ok;
}

void code_plan_clear(code_plan *plan)
{
    formula_clear(&plan->formula);
    chebyshev_fit_clear(&plan->fit);
    text_clear(&plan->comment);
    text_clear(&plan->low);
    text_clear(&plan->high);
}
