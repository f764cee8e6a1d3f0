#include "numeric/runge_kutta/runge_kutta.h"

const tableau EULER = {1, {0}, {{0}}, {1}, 1};
const tableau HEUN = {2, {0, 1}, {{0}, {1}}, {1, 1}, 2};
const tableau KUTTA3 = {3, {0, 0.5, 1}, {{0}, {0.5}, {-1, 2}}, {1, 4, 1}, 6};
const tableau CLASSICAL_RK4 = {
    4, {0, 0.5, 0.5, 1}, {{0}, {0.5}, {0, 0.5}, {0, 0, 1}}, {1, 2, 2, 1}, 6};

void stepper_init(stepper *s, const tableau *method, const ode_system *system)
{
    enum { PRECISION = 128 }; /* past the 106 bits of a double-double */
    tape *t = &s->tape;
    tape_init(t, system);
    s->tableau = method;
    s->slots = NEW(double, t->slot_count);
    s->slopes = NEW(double, MOST_RK_SLOPES * t->state_count);
    s->change = NEW(double, t->state_count);
    s->initial = NEW(double_double, t->state_count);
    s->step_work = method->slope_count * (1e-8 + 2e-9 * (double)(t->length + 2 * t->state_count));

    arb_ptr inputs = tape_enclose_inputs(t, PRECISION);
    for (slong i = 0; i < t->state_count; i++)
        s->initial[i] = double_double_from_ball(inputs + i);
    for (slong slot = t->first_constant; slot < t->first_result; slot++)
        s->slots[slot] = double_double_from_ball(inputs + slot).high;
    balls_free(inputs, t->first_result);
}

void stepper_clear(stepper *s)
{
    tape_clear(&s->tape);
    flint_free(s->slots);
    flint_free(s->slopes);
    flint_free(s->change);
    flint_free(s->initial);
}

static void run_tape(double *slots, const tape *t)
{
    double *out = slots + t->first_result;
    for (const instruction *in = t->code; in < t->code + t->length; in++, out++) {
        const double a = slots[in->arg[0]];
        const double b = slots[in->arg[1]];
        if (in->op == OP_MUL)
            *out = a * b;
        else if (in->op == OP_ADD || in->op == OP_SUB)
            *out = in->op == OP_ADD ? a + b : a - b;
        else
            *out = operation_double(in->op, a, b, slots[in->arg[2]]);
    }
}

static double combine(const double *factors, const double *slopes, int count)
{
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += factors[k] * slopes[k];
    return sum;
}

void stepper_step(stepper *s, const double *states, double_double time, double_double step)
{
    const tableau *method = s->tableau;
    const tape *t = &s->tape;
    for (int slope = 0; slope < method->slope_count; slope++) {
        const double share = method->nodes[slope];
        s->slots[tape_time_slot(t)] =
            double_double_add(time, (double_double){share * step.high, share * step.low}).high;
        for (slong i = 0; i < t->state_count; i++)
            s->slots[i] = states[i] + step.high * combine(method->matrix[slope],
                                                          s->slopes + i * MOST_RK_SLOPES, slope);
        run_tape(s->slots, t);
        for (slong i = 0; i < t->state_count; i++)
            s->slopes[i * MOST_RK_SLOPES + slope] = s->slots[t->rhs[i]];
    }
    for (slong i = 0; i < t->state_count; i++)
        s->change[i] =
            step.high *
            combine(method->weights, s->slopes + i * MOST_RK_SLOPES, method->slope_count) /
            method->divisor;
}

void march_init(march *m, const tableau *method, const ode_system *system, const fmpq_t step)
{
    *m = (march){.saved = NEW(double, FLINT_BITS * system->count),
                 .states = NEW(double, system->count)};
    stepper_init(&m->stepper, method, system);
    fmpq_init(m->t0);
    fmpq_init(m->step);
    fmpq_set(m->t0, system->t0);
    fmpq_set(m->step, step);
}

void march_clear(march *m)
{
    stepper_clear(&m->stepper);
    fmpq_clear(m->t0);
    fmpq_clear(m->step);
    flint_free(m->saved);
    flint_free(m->states);
}

static void go_back(march *m, slong goal, int direction)
{
    const slong count = m->stepper.tape.state_count;
    if (direction != m->direction)
        memset(m->saved_nodes, 0, sizeof m->saved_nodes);
    m->direction = direction;
    m->node = 0;
    for (slong i = 0; i < count; i++)
        m->states[i] = m->stepper.initial[i].high;
    for (slong row = 0; row < FLINT_BITS; row++)
        if (m->saved_nodes[row] > m->node && m->saved_nodes[row] <= goal) {
            m->node = m->saved_nodes[row];
            memcpy(m->states, m->saved + row * count, (size_t)count * sizeof(double));
        }
}

/* A step from the current goal. Returns the first state that is not finite after it, or -1. */
static slong step_from_node(march *m, double *out, double_double t0, double_double step,
                            double_double length)
{
    const double_double time =
        double_double_add(t0, double_double_mul((double_double){(double)m->node, 0}, step));
    stepper_step(&m->stepper, m->states, time, length);
    for (slong i = 0; i < m->stepper.tape.state_count; i++) {
        out[i] = m->states[i] + m->stepper.change[i];
        if (!isfinite(out[i]))
            return i;
    }
    return -1;
}

static bool march_nodes(march *m, double *out, slong goal, const fmpq_t rest, job *j)
{
    enum { STEPS_BETWEEN_REPORTS = 4096 }; /* so that reports cost little beside the steps */
    const slong count = m->stepper.tape.state_count;
    const size_t bytes = (size_t)count * sizeof(double);
    const double_double t0 = double_double_from_rational(m->t0);
    const double_double forward = double_double_from_rational(m->step);
    const double_double step = {m->direction * forward.high, m->direction * forward.low};
    while (m->node < goal) {
        m->broken = step_from_node(m, out, t0, step, step);
        if (m->broken >= 0)
            return true;
        memcpy(m->states, out, bytes);
        const slong row = __builtin_ctzl((ulong)++m->node);
        m->saved_nodes[row] = m->node;
        memcpy(m->saved + row * count, out, bytes);
        if (m->node % STEPS_BETWEEN_REPORTS == 0 &&
            !job_progress(j, (double)m->node / (double)goal))
            return false;
    }
    const double_double length = double_double_from_rational(rest);
    if (length.high != 0) {
        m->broken = step_from_node(m, out, t0, step, length);
        return true;
    }
    memcpy(out, m->states, bytes);
    for (slong i = 0; i < count; i++)
        if (!isfinite(out[i]))
            m->broken = i;
    return true;
}

bool march_to(march *m, double *out, const fmpq_t time, job *j)
{
    fmpq_t rest;
    fmpq_t steps;
    fmpz_t whole;
    fmpq_init(rest);
    fmpq_init(steps);
    fmpz_init(whole);
    fmpq_sub(rest, time, m->t0);
    fmpq_div(steps, rest, m->step);
    fmpz_tdiv_q(whole, fmpq_numref(steps), fmpq_denref(steps));
    const int direction = fmpq_sgn(rest) < 0 ? -1 : 1;
    fmpq_mul_fmpz(steps, m->step, whole);
    fmpq_sub(rest, rest, steps);

    const double wanted = fabs(fmpz_get_d(whole));
    const slong goal = (slong)fmin(wanted, 0x1p53);
    if (direction != m->direction || goal < m->node)
        go_back(m, goal, direction);
    m->broken = -1;
    m->work += (wanted - (double)m->node) * m->stepper.step_work;
    const bool ok =
        job_allow_work(j, m->work, "so many fixed steps") && march_nodes(m, out, goal, rest, j);
    fmpz_clear(whole);
    fmpq_clear(steps);
    fmpq_clear(rest);
    return ok;
}
