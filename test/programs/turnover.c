// Needs little memory at any time, but very much over its life: child after child fills a few pages and ends.

#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PAGE = 4096, PAGES = 12, ROUNDS = 100 };

static volatile char *fill(volatile char *pages, int count) {
    for (int page = 0; page < count; page++) pages[page * PAGE]++;
    return pages;
}

static volatile char *fresh(int count) {
    return fill(mmap(0, count * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), count);
}

int main(void) {
    volatile char *inherited = fresh(2);
    for (int round = 0; round < ROUNDS; round++) {
        if (fork() == 0) _exit(fresh(PAGES)[0] + fill(inherited, 2)[0]);
        fill(inherited, 2);
        wait(0);
    }
    puts("done");
}
