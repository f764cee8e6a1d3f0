#include "numeric/runge_kutta/rk4_reference.h"

void rk4_reference_init(rk4_reference *r, const ode_system *system)
{
    *r = (rk4_reference){.smooth = system_is_smooth(system),
                         .states = NEW(double, system->count),
                         .rounding = NEW(double, system->count),
                         .truncation = NEW(double, system->count)};
    stepper_init(&r->stepper, &CLASSICAL_RK4, system);
    for (int run = 0; run < RK4_RUNS; run++)
        r->runs[run] = NEW(double_double, system->count);
    fmpq_init(r->t0);
    fmpq_init(r->time);
    fmpq_set(r->t0, system->t0);
}

void rk4_reference_clear(rk4_reference *r)
{
    stepper_clear(&r->stepper);
    for (int run = 0; run < RK4_RUNS; run++)
        flint_free(r->runs[run]);
    flint_free(r->states);
    flint_free(r->rounding);
    flint_free(r->truncation);
    fmpq_clear(r->t0);
    fmpq_clear(r->time);
}

void rk4_reference_restart(rk4_reference *r, double longest_step)
{
    r->longest_step = longest_step;
    fmpq_set(r->time, r->t0);
    for (slong i = 0; i < r->stepper.tape.state_count; i++) {
        for (int run = 0; run < RK4_RUNS; run++)
            r->runs[run][i] = r->stepper.initial[i];
        r->rounding[i] = 0x1p-104 * fabs(r->stepper.initial[i].high);
    }
}

double rk4_reference_work(const rk4_reference *r, double steps)
{
    return 2 * steps * r->stepper.step_work;
}

/* The states are double-doubles, so rounding does not grow with the number of steps, as in
 * Neumaier's compensated sum. */
static bool advance_run(rk4_reference *r, double_double *run, double_double length, slong steps,
                        job *j)
{
    const slong count = r->stepper.tape.state_count;
    const double_double step = double_double_div(length, (double_double){(double)steps, 0});
    const double_double start = double_double_from_rational(r->time);
    for (slong k = 0; k < steps; k++) {
        for (slong i = 0; i < count; i++)
            r->states[i] = run[i].high;
        const double_double time =
            double_double_add(start, double_double_mul((double_double){(double)k, 0}, step));
        stepper_step(&r->stepper, r->states, time, step);
        for (slong i = 0; i < count; i++) {
            run[i] = double_double_add(run[i], (double_double){r->stepper.change[i], 0});
            r->rounding[i] += 0x1p-52 * fabs(r->stepper.change[i]);
        }
        if (k % 4096 == 4095 && !job_progress(j, (double)k / (double)steps))
            return false;
    }
    return true;
}

static double truncation_error(const rk4_reference *r, slong state)
{
    const double coarse = fabs(double_double_sub(r->runs[0][state], r->runs[1][state]).high);
    const double fine = fabs(double_double_sub(r->runs[1][state], r->runs[2][state]).high);
    /* At order four the error is fine / 15. At a kink or a jump the order falls as low as one. */
    return r->smooth ? (fine + coarse / 16) / 8 : 4 * (fine + coarse);
}

bool rk4_reference_advance(rk4_reference *r, arb_ptr out, const fmpq_t time, job *j)
{
    fmpq_t difference;
    fmpq_init(difference);
    fmpq_sub(difference, time, r->time);
    const double_double length = double_double_from_rational(difference);
    fmpq_clear(difference);
    const slong steps = (slong)ceil(fabs(length.high) / (4 * r->longest_step) * (1 - 1e-12));
    for (int run = 0; run < RK4_RUNS && steps > 0; run++)
        if (!advance_run(r, r->runs[run], length, steps << run, j))
            return false;
    fmpq_set(r->time, time);
    for (slong i = 0; i < r->stepper.tape.state_count; i++) {
        r->truncation[i] = truncation_error(r, i);
        double_double_to_ball(out + i, r->runs[RK4_RUNS - 1][i]);
        mag_set_d(arb_radref(out + i), r->truncation[i] + r->rounding[i]);
        if (!isfinite(r->truncation[i]))
            arb_indeterminate(out + i);
    }
    return true;
}
