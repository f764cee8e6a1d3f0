/* Picks the kernel for a level of precision. */
#ifndef NUMERIC_TAYLOR_KERNELS_CHOICE_H
#define NUMERIC_TAYLOR_KERNELS_CHOICE_H

#include "numeric/taylor/kernel.h"

kernel *kernel_new(int level, const tape *t, slong highest_order);
/* Replaces a kernel by one with the same states on another tape. */
kernel *kernel_move(kernel *k, const tape *t);
double kernel_bytes(int level, const tape *t, slong highest_order);

#endif
