/* The kernel in plain doubles. */
#ifndef NUMERIC_TAYLOR_KERNELS_KERNEL_DOUBLE_H
#define NUMERIC_TAYLOR_KERNELS_KERNEL_DOUBLE_H

#include "numeric/tape/series_plan.h"
#include "numeric/taylor/kernels/lanes.h"

/* Takes series with no scales and no fused products from `known` terms after the first, which is
 * at least one, to `order`. */
void double_series_extend(lanes *series, slong stride, const tape *t, const series_move *plan,
                          slong known, slong order);

kernel *double_kernel_new(const tape *t, slong highest_order, slong bits);

#endif
