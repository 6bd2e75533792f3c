// Allocates until malloc fails, under a limit on the address space.
#include "wrappers.h"

int main(void) {
    struct rlimit limit = {100 << 20, 100 << 20};
    if (setrlimit(RLIMIT_AS, &limit) < 0) die("setrlimit");
    int blocks = 0;
    while (malloc(16 << 20)) blocks++;
    printf("%d blocks, then: %s\n", blocks, strerror(errno));
    printf("sbrk: %s\n", sbrk(16 << 20) == (void *)-1 ? strerror(errno) : "fine");
}
