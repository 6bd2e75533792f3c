// A collector's write barrier: protects the heap, and notes each page's first write.
#include "wrappers.h"

enum { PAGES = 12 };
static char *heap, dirty[PAGES + 1];

static void note_write(int number, siginfo_t *info, void *context) {
    int page = ((char *)info->si_addr - heap) / PAGE;
    dirty[page] = 'D';
    mprotect(heap + page * PAGE, PAGE, READ_WRITE);
}

int main(void) {
    heap = Mmap(NULL, PAGES * PAGE, READ_WRITE, MAP_PRIVATE, -1);
    Handle(SIGSEGV, note_write, 0);
    for (int step = 2; step <= 5; step++) {
        memset(dirty, '.', PAGES);
        mprotect(heap, PAGES * PAGE, PROT_READ);
        for (int page = 0; page < PAGES; page += step) ((volatile char *)heap)[page * PAGE + step] += step;
        printf("%s\n", dirty);
    }
    printf("a system call does not trap: %s\n", read(open("/dev/zero", O_RDONLY), heap + PAGE, 1) < 0 ? strerror(errno) : "fine");
}
