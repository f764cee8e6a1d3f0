/* Robertson's reaction up to the time given, by CVODE's BDF with the exact Jacobian, at a relative
 * tolerance of 1e-13. */
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

enum { STATES = 3 };
static const double SLOW = 0.04, FAST = 1e4, FASTEST = 3e7;

static int slopes(sunrealtype t, N_Vector states, N_Vector out, void *data)
{
    (void)t;
    (void)data;
    const double *u = N_VGetArrayPointer(states);
    double *f = N_VGetArrayPointer(out);
    f[0] = -SLOW * u[0] + FAST * u[1] * u[2];
    f[2] = FASTEST * u[1] * u[1];
    f[1] = -f[0] - f[2];
    return 0;
}

static int jacobian(sunrealtype t, N_Vector states, N_Vector f, SUNMatrix out, void *data,
                    N_Vector spare1, N_Vector spare2, N_Vector spare3)
{
    (void)t, (void)f, (void)data, (void)spare1, (void)spare2, (void)spare3;
    const double *u = N_VGetArrayPointer(states);
    const double first[STATES] = {-SLOW, FAST * u[2], FAST * u[1]};
    const double last[STATES] = {0, 2 * FASTEST * u[1], 0};
    for (int i = 0; i < STATES; i++) {
        double *column = SUNDenseMatrix_Column(out, i);
        column[0] = first[i];
        column[1] = -first[i] - last[i];
        column[2] = last[i];
    }
    return 0;
}

int main(int argc, char **argv)
{
    /* The second keeps the smallest state, 8e-14 at the end, to eight digits. */
    static const double RELATIVE = 1e-13, ABSOLUTE = 1e-22;
    SUNContext context = NULL;
    if (argc != 2 || SUNContext_Create(0, &context) != 0)
        return EXIT_FAILURE;
    N_Vector states = N_VNew_Serial(STATES, context);
    double *u = N_VGetArrayPointer(states);
    u[0] = 1;
    u[1] = u[2] = 0;
    void *solver = CVodeCreate(CV_BDF, context);
    SUNMatrix matrix = SUNDenseMatrix(STATES, STATES, context);
    CVodeInit(solver, slopes, 0, states);
    CVodeSStolerances(solver, RELATIVE, ABSOLUTE);
    CVodeSetLinearSolver(solver, SUNLinSol_Dense(states, matrix, context), matrix);
    CVodeSetJacFn(solver, jacobian);
    CVodeSetMaxNumSteps(solver, -1);
    double t = 0;
    const int status = CVode(solver, strtod(argv[1], NULL), states, &t, CV_NORMAL);
    printf("t,a,b,c\n%.17g,%.17g,%.17g,%.17g\n", t, u[0], u[1], u[2]);
    return status == CV_SUCCESS ? EXIT_SUCCESS : EXIT_FAILURE;
}
