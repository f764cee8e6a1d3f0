/* The kernel in double-double arithmetic (Dekker). */
#ifndef NUMERIC_TAYLOR_KERNELS_KERNEL_DOUBLE_DOUBLE_H
#define NUMERIC_TAYLOR_KERNELS_KERNEL_DOUBLE_DOUBLE_H

#include "numeric/taylor/kernel.h"

kernel *double_double_kernel_new(const tape *t, slong highest_order, slong bits);

#endif
