/* Picks the kernel for a level of precision. */
#ifndef NUMERIC_TAYLOR_KERNELS_CHOICE_H
#define NUMERIC_TAYLOR_KERNELS_CHOICE_H

#include "numeric/taylor/kernel.h"

kernel *kernel_new(int level, const tape *t, slong highest_order);
/* Replaces a new kernel in doubles by one that has pairs for the first few terms of each series.
 * The bits that it adds last a million steps, at about half the cost of the next level. */
enum { COMPENSATED_BITS = 70 };
kernel *kernel_compensate(kernel *k, slong highest_order);
/* Replaces a kernel by one with the same states on another tape. */
kernel *kernel_move(kernel *k, const tape *t);
double kernel_bytes(int level, const tape *t, slong highest_order);

#endif
