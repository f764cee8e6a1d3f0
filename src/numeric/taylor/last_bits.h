#ifndef NUMERIC_TAYLOR_LAST_BITS_H
#define NUMERIC_TAYLOR_LAST_BITS_H

#include "numeric/taylor/segment.h"

/* With a radius that is usually under half a unit in the last place. It leaves out the last
 * rounding, to a double. The offsets must be good to 80 bits. */
segment_sampler sample_last_bits;

#endif
