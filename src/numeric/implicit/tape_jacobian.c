#include "numeric/implicit/tape_jacobian.h"

#include "support/decimal.h"

#include <math.h>
#include <stdlib.h>

static slong operand_count(const instruction *in)
{
    return in->product_count > 0 ? 1 + 2 * in->product_count : OPERATIONS[in->op].operands;
}

static int32_t operand(const tape *t, const instruction *in, slong k)
{
    return in->product_count > 0 && k > 0
               ? t->products[in->first_product + (k - 1) / 2].factor[(k - 1) % 2]
               : in->arg[k];
}

static int latest_first(const void *a, const void *b)
{
    return *(const int32_t *)b - *(const int32_t *)a;
}

/* Appends the slots that a row reads. `seen` holds the latest row that did, plus one. */
static slong add_sweep(tape_jacobian *j, slong *capacity, slong *seen, slong row)
{
    const tape *t = j->tape;
    const slong first = j->sweep_starts[row];
    slong end = first;
    RESERVE(j->sweeps, *capacity, end + 1);
    j->sweeps[end++] = t->rhs[row];
    for (slong at = first; at < end; at++) {
        if (j->sweeps[at] < t->first_result)
            continue;
        const instruction *in = t->code + j->sweeps[at] - t->first_result;
        RESERVE(j->sweeps, *capacity, end + operand_count(in));
        for (slong k = 0; k < operand_count(in); k++) {
            const int32_t slot = operand(t, in, k);
            if (seen[slot] != row + 1)
                j->sweeps[end++] = slot;
            seen[slot] = row + 1;
        }
    }
    qsort(j->sweeps + first, (size_t)(end - first), sizeof *j->sweeps, latest_first);
    return end;
}

bool tape_jacobian_init(tape_jacobian *j, const tape *t, slong most_visits)
{
    const slong n = t->state_count;
    *j = (tape_jacobian){.tape = t,
                         .pattern = {n, NEW(slong, n + 1), NULL},
                         .sweep_starts = NEW(slong, n + 1),
                         .values = NEW(double, t->slot_count),
                         .adjoints = NEW(double, t->slot_count)};
    slong *seen = NEW(slong, t->slot_count);
    slong row = 0;
    for (slong capacity = 0, room = 0; row < n && j->sweep_starts[row] <= most_visits; row++) {
        const slong end = j->sweep_starts[row + 1] = add_sweep(j, &capacity, seen, row);
        slong entry = j->pattern.starts[row];
        RESERVE(j->pattern.columns, room, entry + 1 + end - j->sweep_starts[row]);
        j->pattern.columns[entry++] = row;
        for (slong at = j->sweep_starts[row]; at < end; at++)
            if (j->sweeps[at] < n && j->sweeps[at] != row)
                j->pattern.columns[entry++] = j->sweeps[at];
        j->pattern.starts[row + 1] = entry;
    }
    flint_free(seen);
    arb_ptr inputs = tape_enclose_inputs(t, 2 * FLINT_BITS);
    for (slong slot = t->first_constant; slot < t->first_result; slot++)
        j->values[slot] = ball_to_double(inputs + slot);
    balls_free(inputs, t->first_result);
    return row == n;
}

void tape_jacobian_clear(tape_jacobian *j)
{
    flint_free(j->pattern.starts);
    flint_free(j->pattern.columns);
    flint_free(j->sweep_starts);
    flint_free(j->sweeps);
    flint_free(j->values);
    flint_free(j->adjoints);
}

static double value_of(const tape_jacobian *j, const instruction *in)
{
    const double a = j->values[in->arg[0]];
    const double b = j->values[in->arg[1]];
    if (in->product_count == 0)
        return in->op == OP_MUL ? a * b : operation_double(in->op, a, b, 0);
    double sum = a;
    for (slong k = 1; k < operand_count(in); k += 2)
        sum += j->values[operand(j->tape, in, k)] * j->values[operand(j->tape, in, k + 1)];
    return sum;
}

/* The tape has no slope for an operand that is constant during a step. That operand's error still
 * counts, and for an error a difference quotient is enough. */
static double difference_quotient(const tape_jacobian *j, const instruction *in, slong k,
                                  double value)
{
    static const double SHARE = 0x1p-26; /* half the bits of a double */
    double moved[2] = {j->values[in->arg[0]], j->values[in->arg[1]]};
    const double change = moved[k] != 0 ? -SHARE * moved[k] : SHARE;
    moved[k] += change;
    const double quotient = (operation_double(in->op, moved[0], moved[1], 0) - value) / change;
    const bool is_constant =
        in->arg[k] >= j->tape->first_constant && in->arg[k] < j->tape->first_result;
    return is_constant && !isfinite(quotient) ? 0 : quotient;
}

static double partial(const tape_jacobian *j, const instruction *in, slong k, double value)
{
    if (in->product_count > 0)
        return k == 0 ? 1 : j->values[operand(j->tape, in, k % 2 == 1 ? k + 1 : k - 1)];
    switch (in->op) {
    case OP_ADD: return 1;
    case OP_SUB: return k == 0 ? 1 : -1;
    case OP_NEG: return -1;
    case OP_MUL: return j->values[in->arg[1 - k]];
    case OP_DIV: return (k == 0 ? 1 : -value) / j->values[in->arg[1]];
    default:
        return in->slope[k] != NO_SLOT ? j->values[in->slope[k]]
                                       : difference_quotient(j, in, k, value);
    }
}

static void sweep_row(const tape_jacobian *j, const jacobian_point *at, slong row)
{
    const tape *t = j->tape;
    double size = 0;
    slong entry = j->pattern.starts[row];
    at->entries[entry * at->stride] = 0;
    j->adjoints[t->rhs[row]] = 1;
    for (slong visit = j->sweep_starts[row]; visit < j->sweep_starts[row + 1]; visit++) {
        const int32_t slot = j->sweeps[visit];
        const double adjoint = j->adjoints[slot];
        j->adjoints[slot] = 0;
        size += fabs(adjoint * j->values[slot]);
        if (slot < t->state_count)
            at->entries[(slot == row ? j->pattern.starts[row] : ++entry) * at->stride] = adjoint;
        if (slot < t->first_result || adjoint == 0)
            continue;
        const instruction *in = t->code + slot - t->first_result;
        for (slong k = operand_count(in) - 1; k >= 0; k--)
            j->adjoints[operand(t, in, k)] += adjoint * partial(j, in, k, j->values[slot]);
    }
    at->slopes[row * at->stride] = j->values[t->rhs[row]];
    at->term_sizes[row * at->stride] = size;
}

void tape_jacobian_evaluate(const tape_jacobian *j, const jacobian_point *at, double time)
{
    const tape *t = j->tape;
    for (slong i = 0; i < t->state_count; i++)
        j->values[i] = at->states[i * at->stride];
    j->values[tape_time_slot(t)] = time;
    for (slong k = 0; k < t->length; k++)
        j->values[t->first_result + k] = value_of(j, t->code + k);
    for (slong row = 0; row < t->state_count; row++)
        sweep_row(j, at, row);
}

/* A stiff mode is damped, and the rates of damping add up to the trace. */
double tape_jacobian_fastest_rate(const tape_jacobian *j, const jacobian_point *at)
{
    double rate = 0;
    for (slong row = 0; row < j->pattern.count; row++)
        rate = fmax(rate, fabs(at->entries[j->pattern.starts[row] * at->stride]));
    return rate;
}

double tape_jacobian_work(const tape_jacobian *j)
{
    /* In seconds, measured. */
    static const double VISIT_COST = 6e-9, FUNCTION_COST = 5e-8;
    const tape *t = j->tape;
    return VISIT_COST * (double)(t->length + j->sweep_starts[t->state_count]) +
           FUNCTION_COST * (double)t->functions;
}
