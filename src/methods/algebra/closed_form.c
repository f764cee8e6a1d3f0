#include "methods/algebra/closed_form.h"

#include "numeric/tape/taylor_polynomial.h"

void recipe_init(recipe *r, const problem *s, const method *m)
{
    *r = (recipe){.problem = s, .method = m, .direction = 1};
    problem_split(&r->split, s, m);
    if (m->kind == KIND_TAYLOR)
        system_remove_singularities(&r->split.system);
}

void recipe_clear(recipe *r)
{
    split_clear(&r->split);
}

void closed_form_clear(closed_form *form)
{
    if (form->ctx == &form->polynomial_ctx) {
        for (slong i = 0; i < form->count; i++)
            expoly_clear(form->states + i, form->ctx);
        flint_free(form->states);
        expoly_ctx_clear(form->ctx);
    } else if (form->ctx != NULL) {
        iteration_clear(&form->iteration);
    }
    *form = (closed_form){0};
}

static iteration_setup setup_of(const recipe *r, slong prec)
{
    return (iteration_setup){.model = r->problem->model,
                             .split = &r->split,
                             .ring = prec == EXACT_PRECISION ? &EXACT_RING : &BALL_RING,
                             .prec = FLINT_MAX(prec, 0)};
}

static bool make_iterate(closed_form *form, const recipe *r, slong n, slong prec,
                         const restart *from)
{
    iteration_setup setup = setup_of(r, prec);
    if (from != NULL) {
        setup.start = from->time;
        setup.start_values = from->values;
    }
    form->ctx = &form->iteration.ctx;
    const bool ok = iteration_init(&form->iteration, &setup, r->problem->job) &&
                    iteration_advance(&form->iteration, n);
    form->states = form->iteration.states;
    form->has_symbols = from != NULL || form->iteration.program.has_symbols;
    return ok;
}

static bool make_polynomial(closed_form *form, const recipe *r, slong n, slong prec,
                            const restart *from)
{
    job *j = r->problem->job;
    const fmpq *start = from != NULL ? from->time : r->problem->t0;
    const bool exact = prec == EXACT_PRECISION;
    form->ctx = &form->polynomial_ctx;
    expoly_ctx_init(form->ctx, setup_of(r, prec).ring, FLINT_MAX(prec, 0), (fmpz_t){1}, j);
    form->states = NEW(expoly, form->count);
    form->has_symbols = !exact;
    const branch_point at = {start, r->direction, from != NULL ? from->values : NULL,
                             FLINT_MAX(prec, 0)};
    tape t;
    if (!taylor_polynomial_tape(&t, &r->split.system, r->problem->stationary, &at, n, j))
        return false;
    fmpq *rationals = exact ? taylor_polynomial_exact(&t, start, n, j) : NULL;
    arb_ptr balls = exact ? NULL : taylor_polynomial_balls(&t, start, at.states, n, prec, j);
    tape_clear(&t);
    for (slong i = 0; i < form->count && rationals != NULL; i++)
        expoly_set_rationals(form->states + i, rationals + i * (n + 1), n + 1, form->ctx);
    for (slong i = 0; i < form->count && balls != NULL; i++)
        expoly_set_balls(form->states + i, balls + i * (n + 1), n + 1, form->ctx);
    const bool ok = rationals != NULL || balls != NULL;
    rationals_free(rationals, form->count * (n + 1));
    balls_free(balls, form->count * (n + 1));
    return ok;
}

bool closed_form_make(closed_form *form, const recipe *r, slong n, slong prec, const restart *from)
{
    closed_form_clear(form);
    form->count = r->problem->states;
    const bool ok =
        (r->method->kind == KIND_TAYLOR ? make_polynomial : make_iterate)(form, r, n, prec, from);
    if (!ok)
        closed_form_clear(form);
    return ok;
}

bool closed_form_forecast(double *products, const recipe *r, slong n, bool exact)
{
    *products = 0;
    if (r->method->kind == KIND_TAYLOR)
        return true;
    const iteration_setup setup = setup_of(r, exact ? EXACT_PRECISION : 0);
    iterate_size *sizes = NEW(iterate_size, n + 1);
    const bool ok = iteration_forecast(sizes, &setup, n, r->problem->job);
    *products = sizes[n].products;
    flint_free(sizes);
    return ok;
}
