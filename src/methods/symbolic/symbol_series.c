#include "methods/symbolic/symbol_series.h"

#include "support/double_double.h"

typedef fraction number;

typedef struct {
    const tape *tape;
    fraction *series, *scratch;
    slong stride;
    symbol_space *space;
    fraction *result, *term;
    bool failed;
} jets;

static void apply(fraction *out, operation op, const fraction *a, const fraction *b, jets *j)
{
    j->failed = j->failed || !symbol_space_apply(j->result, j->space, op, a, b);
    if (!j->failed)
        fmpz_mpoly_q_swap(out, j->result, j->space->field.ctx);
}

static void number_convolve(fraction *out, const fraction *a, const fraction *b, slong count,
                            jets *j)
{
    fmpz_mpoly_q_zero(out, j->space->field.ctx);
    for (slong i = 0; i < count; i++)
        if (a[i].num.length > 0 && b[-i].num.length > 0) {
            apply(j->term, OP_MUL, a + i, b - i, j);
            apply(out, OP_ADD, out, j->term, j);
        }
}

/* The first three are not given the jets, which the template always has in reach as `j`. */
#define number_zero(out) fmpz_mpoly_q_zero(out, j->space->field.ctx)
#define number_set(out, a) fmpz_mpoly_q_set(out, a, j->space->field.ctx)
#define number_neg(out, a) fmpz_mpoly_q_neg(out, a, j->space->field.ctx)
#define number_add(out, a, b, j) apply(out, OP_ADD, a, b, j)
#define number_sub(out, a, b, j) apply(out, OP_SUB, a, b, j)
#define number_mul(out, a, b, j) apply(out, OP_MUL, a, b, j)
#define number_div(out, a, b, j) apply(out, OP_DIV, a, b, j)
#define number_apply apply
#define number_mul_si(out, a, k, j) fmpz_mpoly_q_mul_si(out, a, k, (j)->space->field.ctx)
#define number_div_si(out, a, k, j) fmpz_mpoly_q_div_si(out, a, k, (j)->space->field.ctx)
#define number_is_negligible(value, j) false
#define number_settle(value, j) ((void)0)

#include "numeric/tape/jets_template.h"

static void load_constants(jets *j, slong first_slot, const node_id *ids, slong count)
{
    for (slong i = 0; i < count && !j->failed; i++) {
        const fraction *value = symbol_space_read(j->space, &j->tape->graph, ids[i]);
        j->failed = value == NULL;
        if (!j->failed)
            number_set(jets_slot(j, first_slot + i), value);
    }
}

/* In v' + (k/t) v = g, the coefficient of t^p is over p + k, and not over p. */
static void heed_singular_terms(jets *j, slong power)
{
    const tape *t = j->tape;
    for (slong i = 0; t->singular != NULL && i < t->state_count && !j->failed; i++) {
        const fraction *k = symbol_space_read(j->space, &t->graph, t->singular[i]);
        j->failed = k == NULL;
        if (j->failed)
            return;
        fraction *term = jets_slot(j, i) + power;
        fmpz_mpoly_q_add_si(j->scratch, k, power, j->space->field.ctx);
        number_mul_si(term, term, power, j);
        number_div(term, term, j->scratch, j);
    }
}

fraction *symbolic_series(symbol_space *s, const varit_model *model, const tape *t, slong degree,
                          job *work)
{
    enum { SPARES = 3 };
    symbol_space_open(s, model, &t->graph, work);
    const slong stride = degree + 2;
    const slong count = t->slot_count * stride;
    if (!job_allow_bytes(work, (double)count * (double)(2 * sizeof(fraction)), "the series"))
        return NULL;
    fraction *all = fractions_new(count + SPARES, &s->field);
    jets *j = &(jets){t, all, all + count, stride, s, all + count + 1, all + count + 2, false};
    load_constants(j, 0, t->initial, t->state_count);
    load_constants(j, t->first_constant, t->constants, t->constant_count);
    fmpz_mpoly_q_set_fmpq(jets_slot(j, tape_time_slot(t)), model->system.t0, s->field.ctx);
    fmpz_mpoly_q_one(jets_slot(j, tape_time_slot(t)) + 1, s->field.ctx);
    for (slong k = 0; k < degree && !j->failed; k++) {
        jets_raise(j, k);
        heed_singular_terms(j, k + 1);
    }
    fraction *series = j->failed ? NULL : fractions_new(t->state_count * (degree + 1), &s->field);
    for (slong k = 0; series != NULL && k < t->state_count * (degree + 1); k++)
        fmpz_mpoly_q_swap(series + k, jets_slot(j, k / (degree + 1)) + k % (degree + 1),
                          s->field.ctx);
    fractions_free(all, count + SPARES, &s->field);
    return series;
}
