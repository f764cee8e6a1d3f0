/* The one place that knows how FLINT 2.9 with Arb 2.23 differs from FLINT 3. */
#ifndef SUPPORT_FLINT_COMPAT_H
#define SUPPORT_FLINT_COMPAT_H

/* FLINT 3 declares its stdio, GMP and MPFR functions only if these come first. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>
#include <flint/longlong.h>
#include <flint/nmod.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

#if __FLINT_RELEASE >= 30000
#include <flint/acb.h>
#include <flint/arb.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#else
#include <acb.h>
#include <arb.h>
#include <arb_mat.h>
#include <arb_poly.h>
#endif

#if __FLINT_RELEASE < 30200
#define flint_rand_init flint_randinit
#define flint_rand_clear flint_randclear
#endif

#if __FLINT_RELEASE >= 30000 && __FLINT_RELEASE < 30300
/* From 24,000 bits on, these releases give NaN for a midpoint 0 over a long exact number. Such a
 * quotient is a radius alone, which a word of precision finds as well. */
#define GUARD_DIVISION(name, divisor)                                                              \
    static inline void guarded_##name(arb_t out, const arb_t a, divisor b, slong prec)             \
    {                                                                                              \
        name(out, a, b, arf_is_zero(arb_midref(a)) ? FLINT_BITS : prec);                           \
    }
GUARD_DIVISION(arb_div, arb_srcptr)
GUARD_DIVISION(arb_div_arf, arf_srcptr)
GUARD_DIVISION(arb_div_fmpz, const fmpz *)
#define arb_div guarded_arb_div
#define arb_div_arf guarded_arb_div_arf
#define arb_div_fmpz guarded_arb_div_fmpz
#endif

_Static_assert(FLINT_BITS == 64, "varit needs a 64-bit platform");

#endif
