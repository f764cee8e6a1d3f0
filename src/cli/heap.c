#include "cli/heap.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef HAVE_TUNABLE_HEAP
#include <malloc.h>

static bool is_capped(int resource)
{
    struct rlimit cap;
    return getrlimit(resource, &cap) != 0 || cap.rlim_cur != RLIM_INFINITY;
}

void tune_heap(void)
{
    enum { HUGE_PAGE = 2 << 20 }; /* as on x86-64 */
    /* The heap grows by this: many huge pages, and more than the largest block. */
    enum { STEP = 96 << 20 };
    enum { LARGEST_BLOCK = 32 << 20 }; /* the highest threshold that glibc documents for 64 bits */
    enum { FIRST_BLOCK = 1 << 20 };    /* more than the heap has free at the start */
    if (is_capped(RLIMIT_AS) || is_capped(RLIMIT_DATA)) /* the padding would count against it */
        return;
    mallopt(M_TOP_PAD, STEP);
    mallopt(M_MXFAST, 0); /* its lists only put off the merging of freed coefficients */
    mallopt(M_MMAP_THRESHOLD, LARGEST_BLOCK);
    mallopt(M_TRIM_THRESHOLD, 2 * STEP);
    char *start = sbrk(0);
    char *volatile block = malloc(FIRST_BLOCK); /* makes the heap take its first step */
    char *end = sbrk(0);
    start += HUGE_PAGE - (uintptr_t)start % HUGE_PAGE;
    if (end > start)
        madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
    free(block);
}
#else
void tune_heap(void)
{
}
#endif
