// demo: a parent and two children share 32 pages, in less memory than that.
//
// Watch for: The fork copies no page. Each child copies only the pages that it writes. Every sum is right, although
// pages keep going out to swap. Try `pagelab run --frames 16 demo`.

#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PAGES = 32, WORDS = 1024 };
static _Alignas(4096) int data[PAGES][WORDS];

static int sum(void) {
    int total = 0;
    for (int page = 0; page < PAGES; page++) total += data[page][0];
    return total;
}

int main(void) {
    for (int page = 0; page < PAGES; page++) data[page][0] = 1;
    printf("parent fills %d pages: sum %d\n", PAGES, sum());
    fflush(stdout);

    for (int child = 1; child <= 2; child++) {
        if (fork() == 0) {
            for (int page = 0; page < 4 * child; page++) data[page][0] += 100;
            printf("child %d writes %d pages: sum %d\n", child, 4 * child, sum());
            return 0;
        }
        wait(NULL);
    }
    printf("parent sees none of that: sum %d\n", sum());
    return 0;
}
