// The stack keeps a gap above other mappings, and the heap keeps a page below them.
#include "common.h"

int main(void) {
    char local;
    int status;
    char *below = (char *)((unsigned long)&local & -PAGE) - (2 << 20);
    mmap(below, PAGE, RW, ANON | MAP_FIXED, -1, 0);
    if (fork() == 0) _exit(*(volatile char *)(below + PAGE));
    wait(&status);
    printf("stack next to a mapping: signal %d\n", WIFSIGNALED(status) ? WTERMSIG(status) : 0);
    char *end = (char *)(((unsigned long)sbrk(0) + PAGE - 1) & -PAGE);
    mmap(end + 4 * PAGE, PAGE, RW, ANON | MAP_FIXED, -1, 0);
    SHOW("heap next to a mapping", brk(end + 4 * PAGE));
}
