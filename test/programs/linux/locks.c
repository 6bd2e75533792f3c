// Locked memory: PROT_NONE, mprotect, msync and a stack that grows.
#include "common.h"

int main(void) {
    unsigned char resident;
    char local, *p = mmap(0, PAGE, PROT_NONE, ANON, -1, 0);
    SHOW("mlock of PROT_NONE", mlock(p, PAGE));
    mprotect(p, PAGE, RW);
    mincore(p, PAGE, &resident);
    printf("resident once writable: %d\n", resident & 1);
    SHOW("MS_INVALIDATE", msync(p, PAGE, MS_INVALIDATE));
    volatile char *low = (char *)((unsigned long)&local & -PAGE) - 100 * PAGE;
    low[0] = 1;
    mlock((void *)low, PAGE);
    low[-PAGE] = 1;
    SHOW("DONTNEED on the growth of a locked stack", madvise((void *)(low - PAGE), PAGE, MADV_DONTNEED));
}
