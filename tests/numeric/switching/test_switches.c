/* Models with heav, if, mod and their kin. */
#include "helpers.h"

static const char LOCKDOWN[] =
    "b=0.5*(1-0.6*heav(t-10)); S'=-b*S*I; I'=b*S*I-0.1*I; S(0)=0.99; I(0)=0.01";
static const char DOSE[] = "x'=heav(t-3.3)*heav(3.35-t); x(0)=0; @ total=8,dt=1";

static const char *const SOLVED[][3] = {
    {"x'=atan2(1-t,-1); x(0)=0", "3", "-pi+2*atan(2)-log(5)/2-pi/4+log(2)/2"},
    {"x'=atan2(y,z); y'=z; z'=-y; init x=0,y=0,z=1", "7", "(7-2*pi)^2/2"},
    {DOSE, "3.3", "0"},
    {DOSE, "3.32", "0.02"},
    {"x'=heav(y-1); y'=1; init x=0,y=0", "0.5", "0"},
    {"x'=heav(y-1); y'=1; init x=0,y=0", "1.00000000000000000001", "1e-20"},
    {"x'=max(0,y-1); y'=1; init x=0,y=0", "1.00000000000000000001", "5e-41"},
    {"x'=max(0,y-1); y'=-z; z'=0; init x=0,y=1+1e-20,z=0", "3", "3e-20"},
    /* However brief. */
    {"x'=heav(t-1)*heav(1+1e-400-t); x(0)=0", "3", "1e-400"},
    {"x'=heav(y-1)*heav(1+1e-20-y); y'=1; init x=0,y=0", "3", "1e-20"},
    {"x'=heav(y-1)*heav(1+1e-20-t); y'=1; init x=0,y=0", "3", "1e-20"},
    {"x'=heav(sin(t)-1+1e-20); x(0)=0", "3", "2*acos(1-1e-20)"},
    {"x'=heav(exp(-((t-50)/1e-4)^2)-0.5); x(0)=0", "100", "2e-4*sqrt(log(2))"},
    /* From a start on a switch, either way in time. */
    {"x'=heav(sin(t)); x(0)=0", "-4", "pi-4"},
    {"x'=heav(sin(t)); x(0)=0", "100", "16*pi"},
    {"x'=sign(y-1); y'=v; v'=-1; init x=0,y=1,v=0", "2", "-2"},
    {"x'=heav(t^40); x(0)=0", "2", "2"},
    {"x'=sign(y); y'=t^40; init x=0,y=0", "2", "2"},
    {"x'=sign(z); z'=y; y'=t^40; init x=0,y=0,z=0", "2", "2"},
    {"x'=sign(x); x(0)=0", "2", "0"},
    /* A state that comes to a switch, and stays. */
    {"x'=heav(1-x); x(0)=0", "3", "1"},
    {"x'=(y==0); y'=if(y>0)then(-1)else(0); init x=0,y=1", "3", "2"},
    {"x'=heav(y-1); y'=1-y; init x=0,y=0", "100", "0"},
    {"x'=-h; h'=-sqrt(max(h,0)); init x=0,h=1", "3", "-2/3"},
    {"x'=-h; h'=if(h>0)then(-sqrt(h))else(0); init x=0,h=1", "3", "-2/3"},
    /* One switch in several spellings, and switches within switches. */
    {"x'=2*heav(1-x)+((2*x)>2)+heav(x-1)-1; x(0)=0", "3", "3"},
    {"x'=(mod(t,1)<0.1)-x; x(0)=0", "1000", "(exp(0.1)-1)/(exp(1)-1)"},
    {"x'=((flr(t)*0.1)==0.3)+mod(flr(y),2); y'=1; init x=0,y=0", "6.5", "4"},
    {"x'=1+flr(x); x(0)=0", "2", "3+4*(2-11/6)"},
    {"x'=mod(t-3,-0.7); x(0)=0", "3.35", "-(4*0.735+0.16)+0.35^2/2"},
    {"x'=y; y'=-sign(x); init x=1,y=0", "100", "(100-70*sqrt(2))^2/2-1"},
    {"x'=abs(sin(pi*t))^1.5; x(0)=0", "2", "2*gamma(1.25)/gamma(1.75)/sqrt(pi)"},
    {"x'=if(t<1)then(sqrt(1-t))else(1/sqrt(t-1)); x(0)=0", "2", "2/3+2"},
    {"x'=sqrt(abs(t-1))+max(0,y-1)^1.5; y'=1; init x=0,y=0", "2", "4/3+0.4"},
};

TEST(the_reference_follows_every_switch)
{
    for (slong i = 0; i < COUNT_OF(SOLVED); i++)
        for (slong digits = 4; digits <= 20; digits += 8)
            assert_solution(SOLVED[i][0], SOLVED[i][1], SOLVED[i][2], digits);
    tabulate(varit_eval, "x'=atan2((t-1)*(t-1.1),-1); x(0)=0", "method=reference t=2");
    assert_row(0, "5.06089341553");
    tabulate(varit_eval, LOCKDOWN, "method=reference t=20");
    assert_row(0, "0.336893762000 0.270326340081");
}

TEST(an_iterate_runs_through_a_switch_and_reads_the_one_before)
{
    tabulate(varit_eval, LOCKDOWN, "t=20 quiet");
    assert_string_equal(cell_at(0, 1), "0.661938174242");
    /* Iterate 1 is t + t^2/2, and iterate 2 switches where that reaches 1. */
    const char *model = "x'=if(x<1)then(1+t)else(3); x(0)=0";
    tabulate(varit_eval, model, "method=sam n=1 t=2 quiet");
    assert_digits(cell_at(0, 1), "4", 12);
    tabulate(varit_eval, model, "method=sam n=2 t=2 quiet");
    assert_digits(cell_at(0, 1), "1+3*(3-sqrt(3))", 12);
    /* Late iterates all cross within rounding of one another. */
    tabulate(varit_eval, "x'=if(x<2)then(x)else(x/2); x(0)=1", "method=sam n=40 t=1");
    assert_digits(cell_at(0, 1), "2*exp((1-log(2))/2)", 12);
}

TEST(stages_restart_on_the_right_branch)
{
    const char *model = "x'=if(x<2)then(x)else(-1)+2*heav(t-1.25); x(0)=1";
    tabulate(varit_eval, "x'=if(x<2)then(x)else(1); x(0)=1", "method=sam n=1 stage=0.5 t=2 quiet");
    assert_digits(cell_at(0, 1), "1.5^2+1", 12);
    tabulate(varit_eval, model, "method=sam n=1 stage=0.5 t=1.5 quiet");
    assert_digits(cell_at(0, 1), "1.5^2-0.5+0.5", 12);
    tabulate(varit_eval, model, "method=taylor n=1 stage=0.5 t=1.5 quiet");
    assert_digits(cell_at(0, 1), "1.5^2-0.5", 12);
    tabulate(varit_eval, "x'=heav(sin(2*pi*t))+heav(t-2); x(0)=0", "method=taylor stage=0.5 t=3");
    assert_digits(cell_at(0, 1), "2.5", 12);
    /* The stage starts exactly on the switch, which no precision can show. */
    tabulate(varit_eval, "x'=heav(y-1); y'=1; init x=0,y=0", "n=1 stage=0.1 t=2 quiet");
    assert_digits(cell_at(0, 1), "1", 12);
    assert_refused(try_table(varit_eval, "x'=1+abs(x); x(0)=0", "method=taylor t=1"),
                   VARIT_CANNOT_COMPUTE, "lies on a switch");
}

TEST(a_dense_grid_has_each_side_of_a_switch)
{
    tabulate(varit_eval, "x'=heav(t-1-1e-17); x(0)=0", "method=reference t=0:0.005:2");
    assert_row(200, "0");
    assert_digits(cell_at(201, 1), "0.005", 12);
    tabulate(varit_eval, "x'=heav(t-1+1e-17); x(0)=0", "method=reference t=0:1/403:1.5");
    assert_digits(cell_at(403, 1), "1e-17", 12);
}

TEST(a_tangency_that_cannot_be_resolved_gets_a_note)
{
    assert_solution("x'=heav(sin(t)-1); x(0)=1", "10", "1", 12);
    assert_contains(text_string(&last.notes), "at t ≈ 1.57 the solution touches a switch");
    assert_solution("x'=1+sign(y-z); y'=-y; z'=-z; init x=0,y=1,z=1", "5", "5", 12);
    assert_contains(text_string(&last.notes), "touches a switch");
    /* At a kink it costs nothing. */
    assert_solution("x'=abs(1-sin(t)); x(0)=0", "10", "9+cos(10)", 12);
    assert_string_equal(text_string(&last.notes), "");
}

TEST(sliding_and_chatter_are_named_with_their_time)
{
    static const char *const cases[][2] = {
        {"x'=-sign(x); x(0)=1", "at t ≈ 1 the solution slides along a switch"},
        {"x'=1-2*heav(x); x(0)=0", "at t ≈ 0 the solution slides"},
        {"x'=heav(2-x)-heav(x-2); x(0)=0", "at t ≈ 2 the solution slides"},
        /* Each swing is 1/sqrt(3) times as long as the last: 4 (1 + 1/sqrt(3)) = 6.309. */
        {"x'=y; y'=-sign(x)-0.5*sign(y); init x=1,y=0", "at t ≈ 6.31 the solution slides"}};
    for (slong i = 0; i < COUNT_OF(cases); i++)
        assert_refused(try_table(varit_eval, cases[i][0], "method=reference t=9"),
                       VARIT_CANNOT_COMPUTE, cases[i][1]);
    assert_refused(
        try_table(varit_eval, "x'=y; y'=-sign(x)-y; init x=1,y=0", "method=reference t=100"),
        VARIT_OVER_LIMIT, "the solution chatters");
}

TEST(errors_are_measured_against_a_reference_that_switches)
{
    /* RK4 misses the dose of 0.05, which three of the five points follow. */
    assert_contains(written(varit_write_compare, DOSE, "method=rk4 until=8"), "3.000e-02");
    assert_contains(last.written, "Reference: Taylor");
    tabulate(varit_compare, DOSE, "method=rk4 until=8 reference=rk4");
    assert_string_equal(cell_at(0, 4), "0e-01");
    tabulate(varit_horizon, DOSE, "method=euler tol=0.01");
    assert_string_equal(cell_at(0, 3), "3.310");
    tabulate(varit_horizon, "x'=(y>1)*(y<1.000001)*1e6-(y>2)*(y<2.000001)*1e6; y'=1; init x=0,y=0",
             "method=taylor tol=0.5 digits=9");
    assert_string_equal(cell_at(0, 3), "1.00000050");
    assert_contains(written(varit_write_plot, LOCKDOWN, "format=gp"), "0.33689376");
    /* Euler swings between 0.1 and -0.2 around the switch. */
    const char *sliding = "x'=-sign(x); x(0)=1; @ dt=0.3";
    tabulate(varit_compare, sliding, "method=euler until=1.2 points=2 digits=1");
    assert_string_equal(cell_at(0, 4), "1e-01");
    assert_contains(text_string(&last.notes), "its digits are not sure");
    assert_refused(try_table(varit_horizon, sliding, "tol=0.5"), VARIT_CANNOT_COMPUTE,
                   "at t ≈ 1 the solution slides");
    assert_refused(try_table(varit_compare, sliding, "method=rvim until=2"), VARIT_CANNOT_COMPUTE,
                   "slides along a switch");
}

static void assert_proven(size_t row, const char *solution)
{
    arb_ptr parts = balls_new(3);
    value_at(parts, solution, cell_at(row, 0));
    read_decimal(parts + 1, parts + 2, cell_at(row, 1));
    arb_sub(parts, parts, parts + 1, 1000);
    arb_abs(parts, parts);
    read_decimal(parts + 1, parts + 2, cell_at(row, (varit_table_columns(last.table) + 1) / 2));
    assert_true(arb_le(parts, parts + 1));
    arb_mul_2exp_si(parts, parts, 1);
    assert_true(arb_le(parts + 1, parts));
    balls_free(parts, 3);
}

TEST(a_proof_covers_switches_in_t_and_no_others)
{
    tabulate(varit_eval, DOSE, "method=rk4 t=8 certify");
    assert_proven(0, "0.05");
    tabulate(varit_eval, "x'=x*heav(sin(7*t))+abs(t-pi)*x; x(0)=1",
             "method=euler t=4,-0.4 certify");
    assert_proven(0, "exp(4+pi^2/2+(4-pi)^2/2-4*pi/7)");
    assert_proven(1, "exp(-0.4*pi-0.08)");
    tabulate(varit_eval, "x'=if(x<2)then(x)else(1); x(0)=1", "method=euler t=0.6,0.8 certify");
    assert_proven(0, "exp(T)");
    assert_string_equal(cell_at(1, 2), "inf");
    /* An angle that never meets its cut is smooth. */
    tabulate(varit_eval, "x'=atan2(1,y); y'=1; init x=0,y=-1", "method=euler t=2 certify");
    assert_proven(0, "pi");
}

/* Each is 1 while V is between P and Q, and 0 elsewhere. */
static const char *const WINDOWS[] = {
    "heav(V-P)*heav(Q-V)",
    "heav(V-P)-heav(V-Q)",
    "((V>P)&(V<=Q))",
    "not((V<P)|(V>Q))",
    "if(V<P)then(0)else(V<Q)",
    "(sign(V-P)+sign(Q-V))/2",
    "heav((V-P)*(Q-V))",
    "heav((P+Q)*V-V^2-P*Q)",
    "(abs(2*V-P-Q)<(Q-P))",
    "heav(min(V-P,Q-V))",
    "(max(P-V,V-Q)<0)",
    "(mod(V-P,1000)<(Q-P))",
    "(flr((V-Q)/1e3)!=flr((V-P)/1e3))",
    "heav(cos((V-(P+Q)/2)/20)-cos((Q-P)/40))",
};

/* A carrier, its equation, and the time at which it is X. */
static const char *const CARRIERS[][3] = {{"t", "", "X"},
                                          {"y", "y'=1; y(0)=0", "X"},
                                          {"y", "y'=y+1; y(0)=0", "log(1+X)"},
                                          {"y", "y'=v; v'=2; init y=0,v=0", "sqrt(X)"},
                                          {"t^3/9", "", "(9*X)^(1/3)"}};

/* An equation with the window W, and its solution at T = 3.75 from the times A and B of its ends.
 */
static const char *const RESPONSES[][2] = {
    {"x'=W; x(0)=0", "B-A"},
    {"x'=W/(Q-P)-x; x(0)=1", "exp(-T)*(1+(exp(B)-exp(A))/(Q-P))"},
    {"x'=-x^2*(1+W/(Q-P)); x(0)=1", "1/(1+T+(B-A)/(Q-P))"},
    {"x'=u; u'=W/(Q-P)-x; init x=0,u=0", "(cos(T-B)-cos(T-A))/(Q-P)"}};

static void check_random_window(flint_rand_t random, slong digits)
{
    const char *const *carrier = CARRIERS[n_randint(random, COUNT_OF(CARRIERS))];
    const char *const *response = RESPONSES[n_randint(random, COUNT_OF(RESPONSES))];
    enum { LOW, HIGH, WINDOW, START, END, MODEL, TRUTH };
    text parts[7] = {{0}};
    text_format(parts + LOW, "%lu/%s", 30 + n_randint(random, 200),
                n_randint(random, 2) ? "100" : "(32*pi)");
    text_format(parts + HIGH, "%s+%lue-%lu", parts[LOW].bytes, 1 + n_randint(random, 9),
                1 + n_randint(random, 9));
    const char *values[] = {parts[LOW].bytes, parts[HIGH].bytes, carrier[0], NULL, NULL, NULL};
    add_filled(parts + WINDOW, WINDOWS[n_randint(random, COUNT_OF(WINDOWS))], "PQV", values);
    add_filled(parts + START, carrier[2], "X", values);
    add_filled(parts + END, carrier[2], "X", values + 1);
    values[3] = parts[WINDOW].bytes;
    values[4] = parts[START].bytes;
    values[5] = parts[END].bytes;
    add_filled(parts + MODEL, response[0], "PQVWAB", values);
    text_format(parts + MODEL, "\n%s", carrier[1]);
    add_filled(parts + TRUTH, response[1], "PQVWAB", values);
    assert_solution(parts[MODEL].bytes, "3.75", parts[TRUTH].bytes, digits);
    for (slong i = 0; i < COUNT_OF(parts); i++)
        text_clear(parts + i);
}

/* A state that switches its own equation at C, with the parameters A and B above C. */
static const char *const FEEDBACKS[][2] = {
    {"x'=if(x<C)then(A-x)else(B-x); x(0)=0", "B-(B-C)*exp(-T)*A/(A-C)"},
    {"x'=A+(B-A)*heav(x-C); x(0)=0", "C+B*(T-C/A)"},
    {"x'=A*min(x,C); x(0)=C/2", "C*(1+A*T-log(2))"},
    {"x'=max(A*x,A*C); x(0)=0", "C*exp(A*T-1)"},
    {"x'=A*abs(x-C)+B; x(0)=0", "C+B/A*(exp(A*T)*B/(B+A*C)-1)"}};

static void check_random_feedback(flint_rand_t random, slong digits)
{
    const char *const *feedback = FEEDBACKS[n_randint(random, COUNT_OF(FEEDBACKS))];
    text parts[5] = {{0}};
    for (int i = 0; i < 3; i++)
        text_format(parts + i, "%d.%03lu", i < 2, 1 + n_randint(random, 900));
    const char *values[] = {parts[0].bytes, parts[1].bytes, parts[2].bytes};
    add_filled(parts + 3, feedback[0], "ABC", values);
    add_filled(parts + 4, feedback[1], "ABC", values);
    assert_solution(parts[3].bytes, "3.75", parts[4].bytes, digits);
    for (slong i = 0; i < COUNT_OF(parts); i++)
        text_clear(parts + i);
}

TEST(random_switching_models_have_every_digit)
{
    flint_rand_t random;
    flint_rand_init(random);
    for (slong draw = draw_count(300); draw > 0; draw--)
        (draw % 4 == 0 ? check_random_feedback : check_random_window)(random, 4 + 8 * (draw % 3));
    flint_rand_clear(random);
}

RUN_TESTS(T(the_reference_follows_every_switch),
          T(an_iterate_runs_through_a_switch_and_reads_the_one_before),
          T(stages_restart_on_the_right_branch), T(a_dense_grid_has_each_side_of_a_switch),
          T(a_tangency_that_cannot_be_resolved_gets_a_note),
          T(sliding_and_chatter_are_named_with_their_time),
          T(errors_are_measured_against_a_reference_that_switches),
          T(a_proof_covers_switches_in_t_and_no_others),
          T(random_switching_models_have_every_digit))
