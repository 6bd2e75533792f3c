// Follows one page in /proc/self/pagemap, from before its first touch to its copy after a fork.
#include "wrappers.h"

static void show(const char *when, volatile char *address) {
    uint64_t entry;
    int fd = open("/proc/self/pagemap", O_RDONLY);
    if (pread(fd, &entry, sizeof entry, (uintptr_t)address / PAGE * sizeof entry) != sizeof entry) die("pagemap");
    close(fd);
    printf("%s: frame 0x%llx, present %d, swapped %d, file or shared %d, exclusive %d\n", when,
           (unsigned long long)(entry & ((1ULL << 55) - 1)), (int)(entry >> 63), (int)(entry >> 62 & 1),
           (int)(entry >> 61 & 1), (int)(entry >> 56 & 1));
}

int main(void) {
    volatile char *page = Mmap(NULL, PAGE, READ_WRITE, MAP_PRIVATE, -1), *shared = Mmap(NULL, PAGE, READ_WRITE, MAP_SHARED, -1);
    show("untouched", page);
    *page = *shared = 1;
    show("written", page);
    show("shared memory", shared);
    if (Fork() == 0) {
        show("in the child", page);
        *page = 2;
        show("copied", page);
    }
    wait(NULL);
}
