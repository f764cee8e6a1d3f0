/* Algebraic numbers, complex polynomials and rational functions: in FLINT 3, or in Calcium and Arb
 * beside FLINT 2.9. */
#ifndef SUPPORT_ALGEBRAIC_H
#define SUPPORT_ALGEBRAIC_H

#include "support/flint_compat.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_poly.h>
#include <flint/fmpz_mpoly_q.h>
#include <flint/qqbar.h>
#else
#include <acb_poly.h>
#include <calcium/fmpz_mpoly_q.h>
#include <calcium/qqbar.h>
#endif

#include <flint/fmpz_mpoly_factor.h>

#endif
