#include "methods/algebra/closed_form.h"

void recipe_init(recipe *r, const problem *s, const method *m)
{
    *r = (recipe){.problem = s, .method = m};
}

void recipe_clear(recipe *r)
{
    if (r->has_split)
        split_clear(&r->split);
    if (r->has_recurrence)
        recurrence_clear(&r->recurrence);
    if (r->has_switched)
        system_clear(&r->switched);
    if (r->has_anchor)
        anchor_clear(&r->anchor);
}

void recipe_begin_recurrence(recipe *r)
{
    if (!r->has_recurrence)
        recurrence_init_at(&r->recurrence, r->problem, r->method, FIRST_STAGE, false,
                           r->has_anchor ? &r->anchor : NULL);
    r->has_recurrence = true;
}

void closed_form_clear(closed_form *form)
{
    for (slong i = 0; i < form->count + form->unknown_count + form->denominator_count; i++)
        expoly_clear(form->states + i, &form->ctx);
    flint_free(form->states);
    if (form->ctx.ring != NULL)
        expoly_ctx_clear(&form->ctx);
    *form = (closed_form){0};
}

form_outcome closed_form_make(closed_form *form, recipe *r, const form_request *asked)
{
    closed_form_clear(form);
    form->count = r->problem->states;
    form->states = NEW(expoly, form->count);
    const form_outcome outcome = r->method->family->make_form(form, r, asked);
    if (outcome != FORM_MADE)
        closed_form_clear(form);
    return outcome;
}

form_outcome closed_form_forecast(form_forecast *out, recipe *r, const form_request *asked)
{
    const method_family *family = r->method->family;
    return family->forecast != NULL ? family->forecast(out, r, asked) : FORM_MADE;
}
