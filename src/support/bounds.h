/* Fixed limits on input, and the defaults of the adjustable ones. docs/limits.md lists them.
 * They are meant to lie far past real use, and to turn a runaway input into a clear error. */
#ifndef SUPPORT_BOUNDS_H
#define SUPPORT_BOUNDS_H

enum {
    MAX_FILE_BYTES = 4 << 20,
    MAX_NAME_LENGTH = 100,
    MAX_NESTING = 200, /* parsing and expansion recurse on the stack */
    MAX_ARGUMENTS = 32,
    MAX_STATES = 10000,
    MAX_ORDER = 8, /* each statement has room for this many initial values */
    MAX_EXPONENT = 1000,
    MAX_NUMBER_LENGTH = 2000,
    MAX_DECIMAL_EXPONENT = 1000,
    MAX_CONSTANT_BITS = 1 << 16, /* nested powers would otherwise fill the memory */
    MAX_TOTAL_CONSTANT_BITS = 1 << 25,
    MAX_OPERATIONS = 1000000,
    MAX_EXPANSION_STEPS = 4000000, /* nested calls can take exponentially many */
    MAX_TIME_EXPONENT = 50,
    MAX_ITERATE = 10000,
    MAX_DIGITS = 5000,
    MAX_STAGES = 10000000,
    MAX_FORMULA_STAGES = 100000,
    MAX_GRID_POINTS = 1000000000,
    MAX_SAMPLE_POINTS = 1000000,
    MAX_LIST_LENGTH = 10000,
    MAX_THREADS = 256,
    MAX_SYMBOLS = 500, /* every monomial holds an exponent of each */

    DEFAULT_MAX_TERMS = 1000000,
    DEFAULT_MAX_MEGABYTES = 4000,
    DEFAULT_MAX_WORK = 120,
};

#endif
