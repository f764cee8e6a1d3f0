/* The kernel in plain doubles. */
#ifndef NUMERIC_TAYLOR_KERNELS_KERNEL_DOUBLE_H
#define NUMERIC_TAYLOR_KERNELS_KERNEL_DOUBLE_H

#include "numeric/taylor/kernel.h"

kernel *double_kernel_new(const tape *t, slong highest_order);

#endif
