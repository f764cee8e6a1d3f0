#include "helpers.h"

#include "support/digest.h"

/* From Python's hashlib.blake2b, with digest_size=8, of the little-endian words 0, 1, 2, ... */
TEST(the_digest_is_blake2b)
{
    const uint64_t cases[][2] = {{0, 0xB4B2797457A0A6E4},
                                 {3, 0x7B88B61124DB5DCF},
                                 {16, 0x4FD9B822218CFAA5},
                                 {41, 0x255CED56EA67243B}};
    for (slong i = 0; i < COUNT_OF(cases); i++) {
        digest d;
        digest_init(&d);
        for (uint64_t word = 0; word < cases[i][0]; word++)
            digest_add(&d, word);
        assert_int_equal(digest_finish(&d), cases[i][1]);
    }
}

RUN_TESTS(T(the_digest_is_blake2b))
