#include "helpers.h"

#include "emit/table/table_formats.h"

static void assert_written(table_writer write, result_table *table, const char *expected)
{
    sink out = {0};
    write(&out, table, true);
    assert_non_null(strstr(text_string(&out.text), expected));
    text_clear(&out.text);
}

TEST(a_word_is_never_taken_for_a_number_or_an_interval)
{
    result_table table = {.keys = 1};
    table_add_column(&table, ALIGN_LEFT, NULL, "key");
    table_add_column(&table, ALIGN_RIGHT, NULL, "value");
    table_add_cell(&table, cell_word("[a;b]"));
    table_add_cell(&table, cell_word("inf"));
    table_add_cell(&table, cell_word("0e5"));
    table_add_cell(&table, cell_number((numeral){.kind = NUMERAL_INFINITY}));
    assert_written(write_table_csv, &table, "[a;b],inf\n0e5,inf\n");
    assert_written(write_table_json, &table, "[\"[a;b]\", \"inf\"],\n  [\"0e5\", null]");
    assert_written(write_table_latex, &table, "[a;b] & inf \\\\\n0e5 & $\\infty$");
    table_clear(&table);
}

TEST(a_fixed_point_number_is_spelt_as_its_decimal_is)
{
    static const slong sizes[] = {1, 7, 10, 120, 99999999, 100000000, 1234500000000000, WORD_MAX};
    for (slong i = 0; i < 2 * COUNT_OF(sizes); i++)
        for (slong places = -3; places < 30; places++)
            for (int style = NOTATION_GENERAL; style <= NOTATION_EXACT; style++) {
                decimal d = {.negative = i % 2 == 1};
                text_format(&d.digits, "%ld", sizes[i / 2]);
                d.exponent = d.digits.length - 1 - places;
                if (style == NOTATION_EXACT)
                    decimal_drop_zeros(&d);
                const fixed_point number = {d.negative ? -sizes[i / 2] : sizes[i / 2], places};
                text expected = {0};
                text spelt = {0};
                text_add_decimal(&expected, &d, (notation)style);
                text_add_fixed_point(&spelt, number, (notation)style);
                assert_string_equal(spelt.bytes, expected.bytes);
                text_clear(&spelt);
                text_clear(&expected);
                decimal_clear(&d);
            }
}

RUN_TESTS(T(a_word_is_never_taken_for_a_number_or_an_interval),
          T(a_fixed_point_number_is_spelt_as_its_decimal_is))
