/* Van der Pol's oscillator up to the time given, by GSL's rk8pd at a tolerance of 1e-15.
 * Only the benchmark builds this: varit itself never links GSL. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <stdio.h>
#include <stdlib.h>

static int slopes(double t, const double *u, double *out, void *parameters)
{
    (void)t;
    (void)parameters;
    out[0] = u[1];
    out[1] = (1 - u[0] * u[0]) * u[1] - u[0];
    return GSL_SUCCESS;
}

int main(int argc, char **argv)
{
    static const double TOLERANCE = 1e-15, FIRST_STEP = 1e-3;
    if (argc != 2)
        return EXIT_FAILURE;
    const gsl_odeiv2_system system = {slopes, NULL, 2, NULL};
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd,
                                                              FIRST_STEP, TOLERANCE, TOLERANCE);
    double t = 0;
    double u[] = {2, 0};
    const int status = gsl_odeiv2_driver_apply(driver, &t, strtod(argv[1], NULL), u);
    gsl_odeiv2_driver_free(driver);
    printf("t,x,y\n%.17g,%.17g,%.17g\n", t, u[0], u[1]);
    return status == GSL_SUCCESS ? EXIT_SUCCESS : EXIT_FAILURE;
}
