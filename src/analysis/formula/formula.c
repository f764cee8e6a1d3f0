#include "analysis/formula/formula.h"

#include "analysis/formula/assessment.h"
#include "analysis/formula/sizes.h"
#include "analysis/staging/staged.h"
#include "methods/algebra/forecast.h"
#include "methods/algebra/piece.h"
#include "methods/algebra/restart.h"
#include "support/budget.h"
#include "support/decimal.h"
#include "support/rational.h"

enum {
    FIRST_PRECISION = 160,       /* enough for the first iterates, which then need one pass */
    HIGHEST_PRECISION = 1 << 20, /* ends the search for digits */
};

static bool is_backward(const formula *f, const formula_piece *piece)
{
    return f->piecewise && fmpq_cmp(&piece->low, &piece->start) < 0;
}

/* With no values to start from. */
static form_request request_for(const builder *b, const formula_piece *piece, slong n)
{
    const formula *f = b->formula;
    return (form_request){.n = n,
                          .ring = f->exact ? &EXACT_RING : &BALL_RING,
                          .prec = f->exact ? 0 : b->prec,
                          .start = fmpq_equal(&piece->start, b->problem->t0) ? NULL : &piece->start,
                          .stages = b->evaluator,
                          .is_backward = is_backward(f, piece),
                          .carried = piece->continues ? &b->carried : NULL,
                          .keeps_unknowns = b->switched};
}

/* A reader is not shown the derivatives, so they must not ask for digits. */
static form_outcome make_form(builder *b, const form_request *asked)
{
    const form_outcome outcome = closed_form_make(&b->form, &b->recipe, asked);
    for (slong i = 0; b->use == FOR_READING && i < b->form.count + b->form.denominator_count; i++)
        if (b->problem->model->variables[i % b->form.count].derivative > 0) {
            expoly_clear(b->form.states + i, &b->form.ctx);
            b->form.states[i] = (expoly){0};
        }
    return outcome;
}

static bool solve_piece(builder *b, const formula_piece *piece, slong n)
{
    const problem *s = b->problem;
    form_request asked = request_for(b, piece, n);
    const bool restarted = asked.start != NULL && !piece->continues;
    arb_ptr values = balls_new(s->states);
    asked.start_values = restarted ? values : NULL;
    bool ok = !restarted ||
              evaluator_enclose(b->evaluator, values, &piece->start, level_for_bits(b->prec));
    if (ok && !piece->continues)
        recipe_enter_stage(&b->recipe, &asked);
    ok = ok && (!b->switched || recipe_enter_piece(&b->recipe, &asked)) &&
         make_form(b, &asked) == FORM_MADE;
    balls_free(values, s->states);
    return ok;
}

/* From the form in hand, which is that of the piece before. */
static bool carry_into(builder *b, const formula_piece *piece)
{
    const formula_piece *before = piece + (is_backward(b->formula, piece) ? 1 : -1);
    return carried_values_set(&b->carried, &b->form, &before->start, &piece->start);
}

/* More precision at a switch takes every piece since the start of the stage again. */
static bool carry_again(builder *b, const formula_piece *piece)
{
    const int direction = is_backward(b->formula, piece) ? -1 : 1;
    const formula_piece *earlier = piece;
    while (earlier->continues)
        earlier -= direction;
    for (; earlier != piece; earlier += direction)
        if (!solve_piece(b, earlier, b->n) || !carry_into(b, earlier + direction))
            return false;
    return true;
}

static bool make_at_precision(builder *b, const formula_piece *piece, slong n)
{
    if ((piece->continues && b->carried.prec < b->prec && !carry_again(b, piece)) ||
        !solve_piece(b, piece, n))
        return false;
    for (slong i = 0; i < b->problem->states; i++)
        if (expoly_absorb_shifts(b->form.states + i, &b->form.ctx))
            b->form.has_symbols = true;
    measure_by_formula(b);
    return true;
}

/* Raises the precision until every coefficient has its digits. */
static bool make_accurately(builder *b, assessment *a, const formula_piece *piece, slong n)
{
    enum { SPARE_BITS = 16 }; /* so that the next pass is seldom just short */
    /* Symbols can obey a relation that their residues do not, so no precision would tell. */
    enum { PRECISION_TO_CALL_ZERO = 1000 };
    enum { PRECISION_TO_PART_RATES = 2000 };  /* parts those that differ by 1e-150 */
    enum { PRECISION_TO_FIND_A_SIZE = 8000 }; /* past the smallest number that a model can spell */
    for (;;) {
        if (!make_at_precision(b, piece, n))
            return false;
        if (recipe_blurs_rates(&b->recipe, &b->form)) {
            if (b->prec > PRECISION_TO_PART_RATES)
                return job_fail(b->problem->job, VARIT_CANNOT_COMPUTE,
                                "the Jacobian of the stage from %s = %s is inexact, and its "
                                "eigenvalues or their sums cannot be told apart; take another "
                                "`stage`, or use 'varit eval' for the values",
                                b->problem->model->time_name,
                                rounded(rational_to_double(&piece->start), 15).string);
            b->prec *= 2;
            continue;
        }
        if (!assess_form(a, b))
            return false;
        if (a->unprintable)
            return job_fail(b->problem->job, VARIT_CANNOT_COMPUTE,
                            "a coefficient's exponent is past the limit of 10^13; use other units, "
                            "or count time from t0");
        const bool open = (a->doubtful && !(b->form.has_symbols && a->negligible &&
                                            b->prec > PRECISION_TO_CALL_ZERO)) ||
                          (a->unsized && !b->formula->staged && b->use != FOR_DOUBLES &&
                           b->prec < PRECISION_TO_FIND_A_SIZE);
        if (a->missing_bits <= 0 && !open)
            return true;
        /* A pass after a switch repeats the pieces before it, so such passes must be few. */
        b->prec += FLINT_MAX(a->missing_bits + SPARE_BITS, open || piece->continues ? b->prec : 0);
        if (b->prec > HIGHEST_PRECISION)
            return job_fail(b->problem->job, VARIT_OVER_LIMIT,
                            "the formula's terms cancel by more than the limit of 300000 digits; "
                            "use `exact`, or shorten the span with `set` total=...");
    }
}

/* Each component needs about as many more bits as the one before, so half the order tells. */
static bool predict_steady_precision(builder *b, const formula_piece *piece)
{
    enum { SPARE_BITS = 24 }; /* the forecast is a long one, and too few would cost a second pass */
    slong needs[2];
    for (int k = 0; k < 2; k++) {
        assessment a;
        if (!make_accurately(b, &a, piece, b->n * (k + 1) / 4))
            return false;
        needs[k] = b->prec + a.missing_bits;
    }
    const slong rise =
        FLINT_MAX(needs[1] - needs[0], 0) * (b->n - b->n / 2) / (b->n / 2 - b->n / 4);
    b->prec = needs[1] + rise + rise / 4 + SPARE_BITS;
    return true;
}

/* The bits that an iterate needs rise by about twice as much each time, so two cheap iterates
 * tell the precision for a costly one. */
static bool predict_precision(builder *b, const formula_piece *piece)
{
    enum { SPARE_BITS = 12 }; /* too few would cost a second costly pass */
    slong needs[2];
    if (method_has_components(b->recipe.method))
        return predict_steady_precision(b, piece);
    for (int k = 0; k < 2; k++) {
        assessment a;
        if (!make_accurately(b, &a, piece, b->n - 2 + k))
            return false;
        needs[k] = b->prec + a.missing_bits;
        b->prec = needs[k] +
                  (k == 0 ? needs[0] * 3 / 4 : FLINT_MAX(needs[1] - needs[0], 0) * 2 + SPARE_BITS);
    }
    return true;
}

/* Adds the way out to a refusal, and yields false. */
static bool advise(const builder *b)
{
    job *j = b->problem->job;
    if (j->status == VARIT_OVER_LIMIT)
        text_add(&j->message, b->formula->exact ? "; decimal coefficients cost far less"
                                                : "; 'varit eval' needs no formula");
    return false;
}

static bool is_costly(const builder *b)
{
    static const double COSTLY_PRODUCTS = 1e5; /* below it a second pass costs little */
    const iterate_size *sizes = b->forecast.sizes;
    double products = 0;
    for (slong k = 0; sizes != NULL && k <= b->n; k++)
        products += sizes[k].step.products + sizes[k].step.long_products;
    return b->n > 2 && products > COSTLY_PRODUCTS;
}

/* The work depends on the precision, and predict_precision is itself too slow for a refusal. So
 * three quick approximations show how the precision rises, and the limits are checked with that. */
static bool foresee_work(builder *b, const formula_piece *piece)
{
    /* The last of the three may take this share of the work, and this much of it. */
    static const double SAMPLE_SHARE = 0.01, SAMPLE_WORK = 0.03;
    static const double LONG_WORK = 0.15; /* under which no precision makes a long wait */
    const form_forecast *f = &b->forecast;
    const slong first_prec = b->prec;
    const double least_work = forecast_work(f, b->n, first_prec);
    const bool steady = method_has_components(b->recipe.method);
    if (least_work < LONG_WORK)
        return true;
    slong last = 2;
    while (last + 1 < b->n &&
           forecast_work(f, last + 1, first_prec) < fmin(SAMPLE_SHARE * least_work, SAMPLE_WORK))
        last++;
    const slong gap = steady ? last / 2 : 1;
    double needs[3] = {0};
    for (int k = steady; k < 3; k++) {
        assessment a;
        if (!make_accurately(b, &a, piece, last - (2 - k) * gap))
            return false;
        needs[k] = (double)(b->prec + a.missing_bits);
    }
    b->prec = first_prec;
    /* An iterate's rise can grow, at most as its terms do. Too high a forecast would refuse what
     * can be done, so the growth is damped, and ignored while it may be noise. */
    static const double DAMPING = 0.75, MOST_RATIO = 3, CLEAR_RISE = 1.25;
    double rise = fmax(needs[2] - needs[1], 0) / (double)gap;
    const double most = fmin(f->sizes[last].total / f->sizes[last - 1].total, MOST_RATIO);
    const double seen = fmin(rise / fmax(needs[1] - needs[0], 1), most);
    const double ratio =
        steady || needs[2] < CLEAR_RISE * needs[0] ? 1 : pow(fmax(seen, 1), DAMPING);
    double prec = needs[2];
    double earlier_work = 0; /* of predict_precision */
    for (slong k = last + 1; k <= b->n; k++) {
        rise *= ratio;
        prec = fmin(prec + rise, HIGHEST_PRECISION);
        if (steady ? k == b->n / 2 : k < b->n && k >= b->n - 2)
            earlier_work += forecast_work(f, k, (slong)prec);
    }
    return forecast_allow(f, (slong)prec, earlier_work, b->problem->job) || advise(b);
}

/* Small exact Taylor coefficients tell for certain which terms exist. */
static bool try_exact_polynomial(builder *b, assessment *a, const formula_piece *piece)
{
    job *j = b->problem->job;
    const job_limits saved = budget_enter(j, BUDGET_EXACT_POLYNOMIAL);
    const form_request asked = {
        .n = b->n, .ring = &EXACT_RING, .is_backward = is_backward(b->formula, piece)};
    const form_outcome outcome = make_form(b, &asked);
    if (outcome == FORM_NONE)
        job_forget_failure(j);
    const bool made = outcome == FORM_MADE;
    budget_leave(j, saved);
    if (made)
        measure_by_formula(b);
    return made && assess_form(a, b) && !a->doubtful;
}

static bool make_decimal_piece(builder *b, formula_piece *piece, bool costly)
{
    job *j = b->problem->job;
    const double start = rational_to_double(&piece->start);
    fmpq_t local;
    fmpq_init(local);
    fmpq_sub(local, &piece->low, &piece->start);
    b->low = rational_to_double(local);
    fmpq_sub(local, &piece->high, &piece->start);
    b->high = rational_to_double(local);
    rational_from_double(local, start);
    b->origin = fmpq_equal(local, &piece->start) ? 0 : fabs(start);
    fmpq_clear(local);

    assessment a = {0};
    const bool polynomial = b->recipe.method->family->has_cheap_exact_forms && b->measured &&
                            !j->is_quick && fmpq_equal(&piece->start, b->problem->t0);
    if (!(polynomial && try_exact_polynomial(b, &a, piece)) &&
        !((j->status == VARIT_OK || job_recover(j)) &&
          (!costly || (foresee_work(b, piece) && predict_precision(b, piece))) &&
          make_accurately(b, &a, piece, b->n)))
        return false;
    piece->digits = (formula_digits){a.digits, a.rate_digits};
    b->formula->double_loss = fmax(b->formula->double_loss, exp2(a.log2_double_loss));
    const double log2_damage = a.log2_cancellation + log2(5) - (double)a.digits * log2(10);
    /* Fewer digits than needed are the user's wish, unless cancellation eats two or more of them.
     */
    if (a.digits < a.needed_digits && a.log2_cancellation > log2(20) &&
        log2_damage > b->log2_damage) {
        b->log2_damage = log2_damage;
        b->damaged_state = a.worst_state;
    }
    b->most_needed = FLINT_MAX(b->most_needed, a.needed_digits);
    return formula_sums_round(
        piece->sums, b->form.states, formula_sum_count(b->formula), piece->digits,
        (rounding_choices){b->use != FOR_READING, !b->switched}, &b->form.ctx);
}

static void warn_of_damage(const builder *b)
{
    const double digits = ceil(b->log2_damage * log10(2));
    if (b->log2_damage > -INFINITY && b->use != FOR_DOUBLES)
        job_note(b->problem->job,
                 "warning: the terms cancel, so with %ld digits this formula for %s may be off by "
                 "1e%s times the variable's size; it needs `digits` %ld",
                 b->problem->request->digits, b->problem->model->variables[b->damaged_state].name,
                 rounded(digits, 15).string, b->most_needed);
}

/* The first piece tells what all of them will cost. */
static bool allow_pieces(const builder *b, const formula_piece *piece)
{
    enum { BYTES_AROUND_A_TERM = 60 }; /* its share of a formula_group */
    const char *what =
        b->formula->staged ? "a formula of so many stages" : "a formula of so many pieces";
    const double pieces = (double)b->formula->piece_count;
    double terms = 0;
    for (slong i = 0; i < formula_sum_count(b->formula); i++)
        for (slong g = 0; g < piece->sums[i].count; g++)
            terms += (double)piece->sums[i].groups[g].length;
    const double bytes = terms * (double)(piece->digits.coefficients + BYTES_AROUND_A_TERM);
    return job_allow_bytes(b->problem->job, pieces * bytes, what) &&
           job_allow_work(b->problem->job, pieces * b->form.ctx.work, what);
}

static bool forecast(builder *b, const form_request *asked)
{
    return closed_form_forecast(&b->forecast, &b->recipe, asked) == FORM_MADE || advise(b);
}

static bool make_piece(builder *b, formula_piece *piece, bool is_first)
{
    if (piece->continues && !carry_into(b, piece))
        return false;
    const form_request asked = request_for(b, piece, b->n);
    if (b->switched && !(recipe_enter_piece(&b->recipe, &asked) && forecast(b, &asked)))
        return false;
    if (!b->formula->exact)
        return make_decimal_piece(b, piece, is_first && is_costly(b));
    return make_form(b, &asked) == FORM_MADE &&
           formula_sums_take(piece->sums, b->form.states, formula_sum_count(b->formula),
                             &b->form.ctx);
}

/* With switches a piece needs the one before it, so those before t0 are made from t0 outward. */
static bool make_pieces(builder *b)
{
    const formula *f = b->formula;
    job *j = b->problem->job;
    slong reversed = 0;
    while (b->switched && reversed < f->piece_count && is_backward(f, f->pieces + reversed))
        reversed++;
    bool ok = true;
    for (slong p = 0; ok && p < f->piece_count; p++) {
        formula_piece *piece = f->pieces + (p < reversed ? reversed - 1 - p : p);
        ok = make_piece(b, piece, p == 0);
        if (ok && f->piecewise) {
            job_describe(j, "%s %ld of %ld", b->switched ? "piece" : "stage", p + 1,
                         f->piece_count);
            ok = allow_pieces(b, piece) && job_progress(j, (double)p / (double)f->piece_count);
        }
    }
    return ok;
}

/* Over the times that its digits are for. */
static bool report_defects(builder *b)
{
    formula *f = b->formula;
    const bool ok =
        evaluator_report_defects(&b->poles, b->evaluator, f->piecewise ? f->low : &f->pieces->low,
                                 f->piecewise ? f->high : &f->pieces->high);
    f->has_poles = b->poles.count > 0;
    return ok;
}

static bool build(builder *b)
{
    formula *f = b->formula;
    const problem *s = b->problem;
    if (f->staged && b->use == FOR_DOUBLES) /* code for pieces is fitted to their values */
        return true;
    b->switched = recipe_has_switches(&b->recipe);
    f->piecewise = f->staged || b->switched;
    const form_request whole = {
        .n = b->n, .ring = f->exact ? &EXACT_RING : &BALL_RING, .prec = f->exact ? 0 : b->prec};
    if (!b->switched && !forecast(b, &whole))
        return false;
    if (!f->piecewise)
        formula_lay_whole(f, b->use);
    else if (!f->staged && !formula_lay_pieces(f, NULL, &b->recipe))
        return false;
    if (f->piecewise && b->use == FOR_DOUBLES)
        return true;
    if (f->exact && !b->recipe.method->family->has_defects)
        return make_pieces(b);
    b->evaluator = evaluator_open(s, s->approximants[0], f->low, f->high);
    if (b->evaluator == NULL ||
        (f->staged &&
         !formula_lay_pieces(f, b->evaluator->stages, b->switched ? &b->recipe : NULL)) ||
        !report_defects(b) || !(f->exact || measure_by_integration(b)) || !make_pieces(b))
        return false;
    warn_of_damage(b);
    return true;
}

static bool has_formulas(const method *m)
{
    return m->family->has_formulas;
}

static bool make(formula *f, const problem *s, formula_use use, slong n, bool last_only)
{
    const method *m = s->approximants->method;
    *f = (formula){.problem = s,
                   .exact = s->request->exact && use != FOR_DOUBLES,
                   .in_doubles = use == FOR_DOUBLES,
                   .is_quotient = m->family->has_quotients,
                   .staged = request_has_stages(s->request),
                   .piecewise = request_has_stages(s->request)};
    fmpq_init(f->low);
    fmpq_init(f->high);
    if (!has_formulas(m)) {
        refuse_with_methods(s->job, "gives values and no formula; use 'varit eval', or `method` ",
                            has_formulas, " or ", "");
        return job_fail(s->job, VARIT_BAD_INPUT, "%s %s", m->name, text_string(&s->job->message));
    }
    if (f->exact && f->staged)
        return job_fail(s->job, VARIT_BAD_INPUT,
                        "`exact` and `stage` do not go together: each stage starts from computed "
                        "values; drop `exact`, and ask for more `digits`");
    if (!formula_range(f->low, f->high, s))
        return false;
    builder b = {.formula = f,
                 .problem = s,
                 .use = use,
                 .n = n,
                 .prec =
                     FLINT_MAX(FIRST_PRECISION, digits_to_bits(s->request->digits) + FLINT_BITS),
                 .log2_sizes = NEW(double, s->states),
                 .unsized = NEW(bool, s->states),
                 .log2_damage = -INFINITY};
    for (slong i = 0; i < s->states; i++)
        b.log2_sizes[i] = -INFINITY;
    recipe_init(&b.recipe, s, m);
    b.recipe.wants_last_component = last_only;
    const bool ok = build(&b);
    closed_form_clear(&b.form);
    forecast_clear(&b.forecast);
    carried_values_clear(&b.carried);
    evaluator_free(b.evaluator);
    pole_list_clear(&b.poles);
    recipe_clear(&b.recipe);
    flint_free(b.log2_sizes);
    flint_free(b.unsized);
    return ok;
}

bool formula_make(formula *f, const problem *s, formula_use use)
{
    return make(f, s, use, s->approximants->n, false);
}

bool formula_make_component(formula *f, const problem *s, formula_use use, slong k)
{
    return make(f, s, use, k, true);
}
