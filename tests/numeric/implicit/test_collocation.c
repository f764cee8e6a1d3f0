#include "helpers.h"

#include "numeric/implicit/discs.h"
#include "numeric/implicit/modes.h"
#include "numeric/implicit/radau.h"

#include <complex.h>

TEST(three_nodes_are_those_of_the_textbooks)
{
    radau r;
    radau_init(&r, 3, 128);
    assert_true(fabs(r.nodes[0] - (4 - sqrt(6)) / 10) < 1e-15);
    assert_true(fabs(r.nodes[1] - (4 + sqrt(6)) / 10) < 1e-15);
    assert_true(r.nodes[2] == 1);
    radau_clear(&r);
}

static double uniform(flint_rand_t random)
{
    return (double)n_randint(random, 2001) / 1000 - 1;
}

TEST(block_factors_solve_random_sparse_systems)
{
    enum { ROWS = 12, SIZE = 3 };
    static const double SHARED[SIZE * SIZE] = {0, 20, 1, 20, 0,
                                               2, -1, 3, 20}; /* it needs pivoting */
    flint_rand_t random;
    flint_rand_init(random);
    for (ulong draw = 0; draw < 60; draw++) {
        slong starts[ROWS + 1] = {0};
        slong columns[ROWS * ROWS];
        double entries[ROWS * ROWS * SIZE];
        double truth[ROWS * SIZE];
        double vector[ROWS * SIZE] = {0};
        for (int i = 0; i < ROWS * SIZE; i++)
            truth[i] = uniform(random);
        for (slong row = 0; row < ROWS; row++) {
            slong end = starts[row];
            for (slong shift = 0; shift < ROWS; shift++)
                if (shift == 0 || n_randint(random, 2 + draw % 8) == 0)
                    columns[end++] = (row + shift) % ROWS;
            starts[row + 1] = end;
            for (slong at = starts[row] * SIZE; at < end * SIZE; at++) {
                entries[at] = uniform(random);
                vector[row * SIZE + at % SIZE] -=
                    2 * entries[at] * truth[columns[at / SIZE] * SIZE + at % SIZE];
            }
            for (int at = 0; at < SIZE * SIZE; at++)
                vector[row * SIZE + at / SIZE] += SHARED[at] * truth[row * SIZE + at % SIZE];
        }
        const sparse_pattern pattern = {ROWS, starts, columns};
        elimination order;
        block_lu lu;
        assert_true(elimination_init(&order, &pattern, 10000));
        block_lu_init(&lu, &order, SIZE);
        assert_true(block_lu_factor(&lu, SHARED, entries, 2));
        block_lu_solve(&lu, vector);
        for (int i = 0; i < ROWS * SIZE; i++)
            assert_true(fabs(vector[i] - truth[i]) < 1e-13);
        block_lu_clear(&lu);
        elimination_clear(&order);
    }
    flint_rand_clear(random);
}

/* In its own order, the first row and column would fill all of it. */
TEST(an_arrow_gets_no_fill)
{
    enum { ROWS = 200 };
    for (slong hub = 0; hub < ROWS; hub += ROWS - 1) {
        slong starts[ROWS + 1] = {0};
        slong columns[3 * ROWS];
        for (slong row = 0; row < ROWS; row++) {
            slong end = starts[row];
            columns[end++] = row;
            for (slong column = 0; column < ROWS; column++)
                if (column != row && (row == hub || column == hub))
                    columns[end++] = column;
            starts[row + 1] = end;
        }
        const sparse_pattern pattern = {ROWS, starts, columns};
        elimination order;
        assert_true(elimination_init(&order, &pattern, ROWS));
        assert_int_equal(order.entry_count, starts[ROWS]);
        elimination_clear(&order);
    }
}

static bool is_tame(double a, double b, double c, double d)
{
    slong starts[] = {0, 2, 4};
    slong columns[] = {0, 1, 1, 0};
    const sparse_pattern pattern = {2, starts, columns};
    elimination order;
    mode_test test;
    elimination_init(&order, &pattern, 1);
    mode_test_init(&test, &order);
    const bool tame = modes_are_tame(&test, (const double[]){a, b, d, c}, 1, 1);
    mode_test_clear(&test);
    elimination_clear(&order);
    return tame;
}

TEST(only_small_or_damped_modes_are_tame)
{
    assert_true(is_tame(-1e9, 1e9, 1e9, -1e9));  /* 0 and -2e9 */
    assert_true(is_tame(-1e3, 1e9, -1e9, -1e3)); /* -1e3 ± 1e9 i */
    assert_true(is_tame(0, 2, -2, 0));
    assert_false(is_tame(0, 1e6, -1e6, 0));
    assert_false(is_tame(50, 1e6, -1e6, 50));
    assert_false(is_tame(1e6, 0, 0, 1e6));
    assert_false(is_tame(-1e6, 2e6, 2e6, -1e6));
}

static double complex sech_squared(double complex z)
{
    return 1 / (ccosh(z) * ccosh(z));
}

static double complex mixed(double complex z)
{
    return z * z / (3 - z) + cpow(z + 4, z) - cpow(z + 4, -1.5);
}

TEST(discs_hold_the_complex_values)
{
    static const struct {
        const char *model;
        double complex (*truth)(double complex);
    } CASES[] = {{"exp(x)", cexp},
                 {"sin(x)", csin},
                 {"cos(x)", ccos},
                 {"sinh(x)", csinh},
                 {"cosh(x)", ccosh},
                 {"log(x)", clog},
                 {"sqrt(x)", csqrt},
                 {"tan(x)", ctan},
                 {"tanh(x)", ctanh},
                 {"asin(x)", casin},
                 {"acos(x)", cacos},
                 {"atan(x)", catan},
                 {"1-tanh(x)^2", sech_squared},
                 {"x^2/(3-x)+(x+4)^x-(x+4)^(-1.5)", mixed}};
    flint_rand_t random;
    flint_rand_init(random);
    for (slong i = 0; i < COUNT_OF(CASES); i++) {
        text source = {0};
        text_format(&source, "x'=%s; x(0)=1/2", CASES[i].model);
        varit_model *model = model_of(text_string(&source));
        tape t;
        ball_jets centres;
        tape_init_series(&t, &model->system, NULL);
        ball_jets_init(&centres, &t, 1, 64);
        mag_ptr radii = _mag_vec_init(t.slot_count);
        int finite = 0;
        for (int draw = 0; draw < 200; draw++) {
            const double centre = 3 * uniform(random);
            const double radius = exp2(3 * uniform(random) - 2);
            arb_set_d(ball_jets_slot(&centres, 0), centre);
            ball_jets_raise(&centres, 0);
            mag_set_d(radii, radius);
            discs_follow(radii, &centres);
            finite += mag_is_finite(radii + t.rhs[0]);
            for (int turn = 0; turn < 16; turn++) {
                const double complex z = centre + radius * cexp(I * turn * M_PI / 8);
                const double change = cabs(CASES[i].truth(z) - CASES[i].truth(centre));
                assert_false(change > mag_get_d(radii + t.rhs[0]) * (1 + 1e-9));
            }
        }
        assert_true(finite > 20);
        _mag_vec_clear(radii, t.slot_count);
        ball_jets_clear(&centres);
        tape_clear(&t);
        varit_model_free(model);
        text_clear(&source);
    }
    flint_rand_clear(random);
}

RUN_TESTS(T(three_nodes_are_those_of_the_textbooks), T(block_factors_solve_random_sparse_systems),
          T(an_arrow_gets_no_fill), T(only_small_or_damped_modes_are_tame),
          T(discs_hold_the_complex_values))
