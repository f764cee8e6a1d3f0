#include "emit/format.h"

#include "emit/formula/formula_formats.h"
#include "emit/show/show.h"
#include "emit/symbolic/symbolic_formats.h"
#include "support/spelling.h"

static const picture_kind CHARACTERS = {"dumb nofeed noenhanced", 0, true};
static const picture_kind SVG = {"svg background '#FFFFFF' font 'sans-serif,12'", 96, false};
static const picture_kind PDF = {"pdfcairo font 'sans,14'", 1, false};
static const picture_kind PNG = {"pngcairo font 'sans,10' fontscale 3 linewidth 2.4 pointscale 3",
                                 300, false};
static const picture_kind SCRIPT = {NULL, 0, false};

static const output_format FORMATS[] = {
    {"text", true, .write_table = write_table_text, write_formula_text, NULL, write_model_text,
     .picture = &CHARACTERS, .write_symbolic = write_symbolic_text},
    {"csv", .write_table = write_table_csv},
    {"json", .write_table = write_table_json, .write_formula = write_formula_json,
     .lists_as_array = true, .write_symbolic = write_symbolic_json},
    {"markdown", true, .write_table = write_table_markdown},
    {"latex", true, .write_table = write_table_latex, write_formula_latex,
     .write_model = write_model_latex, .write_symbolic = write_symbolic_latex},
    {"sympy", .write_formula = write_formula_sympy, .write_symbolic = write_symbolic_sympy},
    {"maple", .write_formula = write_formula_maple, .write_symbolic = write_symbolic_maple},
    {"mathematica", .write_formula = write_formula_mathematica,
     .write_symbolic = write_symbolic_mathematica},
    {"python", .write_code = write_code_python},
    {"matlab", .write_code = write_code_matlab},
    {"c", .write_code = write_code_c},
    {"svg", .picture = &SVG},
    {"pdf", .picture = &PDF},
    {"png", .picture = &PNG},
    {"gp", .picture = &SCRIPT},
};

static bool writes(const output_format *f, output_kind kind)
{
    switch (kind) {
    case OUTPUT_TABLE: return f->write_table != NULL;
    case OUTPUT_FORMULA: return f->write_formula != NULL || f->write_code != NULL;
    case OUTPUT_MODEL: return f->write_model != NULL;
    default: return f->picture != NULL;
    }
}

const output_format *format_find(const char *name, output_kind kind, job *j)
{
    text names = {0};
    const output_format *found = NULL;
    for (const output_format *f = FORMATS; f < FORMATS + COUNT_OF(FORMATS); f++) {
        if (!writes(f, kind))
            continue;
        text_format(&names, "%s%s", names.length > 0 ? ", " : "", f->name);
        found = equal_ignoring_case(f->name, name != NULL ? name : "text") ? f : found;
    }
    if (found == NULL)
        job_record(j, VARIT_BAD_INPUT, "`format`: there is no format '%.60s' here; choose from %s",
                   name, text_string(&names));
    text_clear(&names);
    return found;
}
