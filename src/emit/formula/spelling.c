#include "emit/formula/spelling.h"

#include "support/fractions.h"
#include "support/parallel.h"

typedef struct {
    parallel_loop loop;
    spelt_slice *slices;
} spelling_task;

static void add_decimals(spelt_slice *slice, slong end)
{
    enum { USUAL_DECORATION = 8 }; /* a sign, a point, an exponent and the zero byte */
    text *out = &slice->coefficients;
    text_room(out, (end - slice->first_power) * (slice->sum->digits + USUAL_DECORATION));
    for (slong k = slice->first_power; k < end; k++) {
        const decimal d = formula_decimal(slice->sum, slice->group, k);
        if (d.digits.length > 0)
            text_add_decimal_among(
                out, &d, slice->group->decimals[k].exact ? slice->sum->digits : d.digits.length);
        text_add_byte(out, '\0');
    }
}

static void spell_slice(parallel_loop *loop, slong index)
{
    spelt_slice *slice = ((const spelling_task *)loop)->slices + index;
    const slong end = FLINT_MIN(slice->first_power + SLICE_LENGTH, slice->group->length);
    if (slice->sum->digits > 0)
        add_decimals(slice, end);
    else
        text_add_coefficients(&slice->coefficients, &slice->group->fractions, slice->first_power,
                              end);
}

void spelling_init(spelling *s, const formula_sum *sums, slong count, job *j)
{
    spelling_task task = {.loop.run = spell_slice};
    *s = (spelling){NULL, NEW(slong, count + 1), count};
    for (slong i = 0; i < count; i++) {
        for (slong g = 0; g < sums[i].count; g++)
            task.loop.count += (sums[i].groups[g].length + SLICE_LENGTH - 1) / SLICE_LENGTH;
        s->starts[i + 1] = task.loop.count;
        task.loop.work += sums[i].work;
    }
    spelt_slice *next = s->slices = task.slices = NEW(spelt_slice, task.loop.count);
    for (const formula_sum *sum = sums; sum < sums + count; sum++)
        for (slong g = 0; g < sum->count; g++)
            for (slong first = 0; first < sum->groups[g].length; first += SLICE_LENGTH)
                *next++ = (spelt_slice){sum, sum->groups + g, first, {0}};
    job_describe(j, "writing the coefficients");
    parallel_run(&task.loop, j);
}

void spelling_clear(spelling *s)
{
    for (slong k = 0; k < s->starts[s->count]; k++)
        text_clear(&s->slices[k].coefficients);
    flint_free(s->slices);
    flint_free(s->starts);
}

term_cursor spelling_terms(const spelling *s, slong sum)
{
    return (term_cursor){
        .index = -1, .slice = s->slices + s->starts[sum], .end = s->slices + s->starts[sum + 1]};
}

bool next_term(term_cursor *c)
{
    for (; c->slice < c->end; c->slice++, c->offset = 0) {
        while (c->offset < c->slice->coefficients.length) {
            const char *next = c->slice->coefficients.bytes + c->offset;
            const slong length = (slong)strlen(next);
            c->power = c->offset == 0 ? c->slice->first_power : c->power + 1;
            c->offset += length + 1;
            if (length == 0)
                continue;
            c->group = c->slice->group;
            c->negative = *next == '-';
            c->magnitude = next + c->negative;
            c->length = length - c->negative;
            c->index++;
            return true;
        }
    }
    return false;
}
