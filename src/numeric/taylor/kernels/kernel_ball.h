/* The kernel in Arb. */
#ifndef NUMERIC_TAYLOR_KERNELS_KERNEL_BALL_H
#define NUMERIC_TAYLOR_KERNELS_KERNEL_BALL_H

#include "numeric/taylor/kernel.h"

kernel *ball_kernel_new(const tape *t, slong highest_order, slong bits);

#endif
