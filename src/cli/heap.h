#ifndef CLI_HEAP_H
#define CLI_HEAP_H

/* Makes the heap grow in large steps, on huge pages where the system has them. Page faults are
 * otherwise a third of the time of a mid-sized formula. This is the process's choice to make, and
 * so not the library's. */
void tune_heap(void);

#endif
