// MADV_FREE is lazy: with memory to spare the page stays, and a write cancels the advice.
#include "common.h"

int main(void) {
    volatile char *p = mmap(0, PAGE, RW, ANON, -1, 0);
    p[1] = 7;
    madvise((void *)p, PAGE, MADV_FREE);
    p[0] = 1;
    printf("kept: %d\n", p[1]);
}
