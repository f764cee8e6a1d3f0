#include "analysis/grid.h"

#include "support/bounds.h"
#include "support/decimal.h"
#include "support/rational.h"

void grid_spec_clear(grid_spec *spec)
{
    rationals_free(spec->numbers, spec->count);
    *spec = (grid_spec){0};
}

static bool parse_numbers(grid_spec *spec, const char *string, const char *label, job *j)
{
    for (slong i = 0; i < spec->count; i++) {
        const size_t length = strcspn(string, ":,");
        char *number = string_copy_prefix(string, length);
        const bool ok =
            rational_parse(spec->numbers + i, number, label, j) &&
            (rational_is_moderate(spec->numbers + i) ||
             job_fail(
                 j, VARIT_BAD_INPUT,
                 "%s: '%.60s' is past the limit: a number here is 0, or from 1e-50 to 1e50 in size",
                 label, number));
        flint_free(number);
        if (!ok)
            return false;
        string += length + 1;
    }
    return true;
}

bool grid_spec_parse(grid_spec *spec, const char *string, const char *label, job *j)
{
    grid_spec parsed = {.count = 1, .range = strchr(string, ':') != NULL};
    for (const char *c = string; *c != '\0'; c++)
        parsed.count += *c == ':' || *c == ',';
    if (parsed.range && (strchr(string, ',') != NULL || parsed.count > 3))
        return job_fail(j, VARIT_BAD_INPUT,
                        "%s: cannot read '%.60s': write start:step:end, start:end or a list such "
                        "as 0,1,2.5, with decimal points and not decimal commas",
                        label, string);
    if (parsed.count > MAX_LIST_LENGTH)
        return job_fail(j, VARIT_BAD_INPUT,
                        "%s: the list is longer than the limit of %d; write start:step:end", label,
                        MAX_LIST_LENGTH);
    parsed.numbers = rationals_new(parsed.count);
    if (!parse_numbers(&parsed, string, label, j)) {
        grid_spec_clear(&parsed);
        return false;
    }
    grid_spec_clear(spec);
    *spec = parsed;
    return true;
}

static void find_units(grid *g, const fmpq_t end)
{
    enum { MOST_PLACES = 18 }; /* 10^18 is the last power of ten that fits a signed word */
    const slong start_places = rational_decimal_places(&g->start);
    const slong step_places = rational_decimal_places(&g->step);
    const slong places = FLINT_MAX(start_places, step_places);
    const double size = fabs(rational_to_double(&g->start)) + fabs(rational_to_double(end)) +
                        fabs(rational_to_double(&g->step));
    if (start_places < 0 || step_places < 0 || places > MOST_PLACES ||
        size * pow(10, (double)places) > 1e18)
        return;
    fmpq_t scaled;
    fmpq_init(scaled);
    fmpq_mul_ui(scaled, &g->start, n_pow(10, (ulong)places));
    g->start_units = fmpz_get_si(fmpq_numref(scaled));
    fmpq_mul_ui(scaled, &g->step, n_pow(10, (ulong)places));
    g->step_units = fmpz_get_si(fmpq_numref(scaled));
    g->places = places;
    fmpq_clear(scaled);
}

static void grid_init_empty(grid *g)
{
    *g = (grid){.start = {0, 1}, .step = {0, 1}, .places = -1};
}

bool grid_init_range(grid *g, const fmpq_t start, const fmpq_t step, const fmpq_t end,
                     const char *label, job *j)
{
    grid_init_empty(g);
    if (fmpq_is_zero(step))
        return job_fail(j, VARIT_BAD_INPUT, "%s: the step is zero; write start:step:end", label);
    fmpq_set(&g->start, start);
    fmpq_set(&g->step, step);
    fmpq_t steps;
    fmpz_t whole;
    fmpq_init(steps);
    fmpz_init(whole);
    fmpq_sub(steps, end, start);
    fmpq_div(steps, steps, step);
    fmpz_fdiv_q(whole, fmpq_numref(steps), fmpq_denref(steps));
    const double count = fmpz_get_d(whole) + 1;
    fmpq_clear(steps);
    fmpz_clear(whole);
    if (count < 1)
        return job_fail(j, VARIT_BAD_INPUT,
                        "%s: the step leads away from the end, so the range is empty; write "
                        "start:step:end, with a negative step to go down",
                        label);
    if (count > MAX_GRID_POINTS)
        return job_fail(j, VARIT_OVER_LIMIT,
                        "%s: the grid has %s points, over the limit of %d; take a longer step",
                        label, rough(count).string, MAX_GRID_POINTS);
    g->count = (slong)count;
    find_units(g, end);
    return true;
}

bool grid_init(grid *g, const grid_spec *spec, const fmpq_t step, const char *label, job *j)
{
    if (spec->range)
        return grid_init_range(g, spec->numbers, spec->count == 3 ? spec->numbers + 1 : step,
                               spec->numbers + spec->count - 1, label, j);
    grid_init_empty(g);
    g->list = spec->numbers;
    g->count = spec->count;
    return true;
}

void grid_clear(grid *g)
{
    fmpq_clear(&g->start);
    fmpq_clear(&g->step);
}

void grid_time(fmpq_t time, const grid *g, slong index)
{
    if (g->list != NULL) {
        fmpq_set(time, g->list + index);
        return;
    }
    fmpq_mul_si(time, &g->step, index);
    fmpq_add(time, time, &g->start);
}

void grid_extent(fmpq_t low, fmpq_t high, const grid *g)
{
    grid_time(low, g, 0);
    grid_time(high, g, g->count - 1);
    if (fmpq_cmp(low, high) > 0)
        fmpq_swap(low, high);
    for (slong i = 0; i < g->count && g->list != NULL; i++) {
        if (fmpq_cmp(g->list + i, low) < 0)
            fmpq_set(low, g->list + i);
        if (fmpq_cmp(g->list + i, high) > 0)
            fmpq_set(high, g->list + i);
    }
}

VECTORISED static void add_steps(double_double *offsets, double_double step, slong count)
{
    const double least = 0x1p-40 * fabs(offsets[0].high);
    for (slong i = 1; i < count; i++) {
        offsets[i] =
            double_double_add(offsets[0], double_double_mul((double_double){(double)i, 0}, step));
        if (fabs(offsets[i].high) < least)
            offsets[i] = (double_double){0, 0};
    }
}

void grid_offsets(double_double *offsets, const grid *g, const fmpq_t origin, slong first,
                  slong count)
{
    fmpq_t offset;
    fmpq_init(offset);
    for (slong i = 0; i < (g->list != NULL ? count : 1); i++) {
        grid_time(offset, g, first + i);
        fmpq_sub(offset, offset, origin);
        offsets[i] = double_double_from_rational(offset);
    }
    if (g->list == NULL)
        add_steps(offsets, double_double_from_rational(&g->step), count);
    fmpq_clear(offset);
}

numeral grid_numeral(const grid *g, slong index, slong digits)
{
    if (g->places >= 0)
        return numeral_from_fixed_point(
            (fixed_point){g->start_units + index * g->step_units, g->places}, NOTATION_EXACT);
    fmpq_t time;
    fmpq_init(time);
    grid_time(time, g, index);
    const numeral n = numeral_from_rational(time, digits);
    fmpq_clear(time);
    return n;
}
