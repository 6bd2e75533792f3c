// cow [pages]: a child reads all 16 of its parent's pages, and writes that many.
//
// Watch for: The child copies only the pages that it writes, which include its stack and data. The parent then writes
// every page, but copies none, because it is now the only owner. Try `pagelab run cow 4`.

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PAGES = 16 };
static _Alignas(4096) char pages[PAGES][4096];

static void show(const char *who) {
    printf("%s sees ", who);
    for (int page = 0; page < PAGES; page++) putchar(pages[page][0]);
    putchar('\n');
    fflush(stdout);
}

int main(int argc, char **argv) {
    int written = argc > 1 ? atoi(argv[1]) : 4;
    for (int page = 0; page < PAGES; page++) pages[page][0] = 'p';

    if (fork() == 0) {
        for (int page = 0; page < written && page < PAGES; page++) pages[page][0] = 'C';
        show("child ");
        return 0;
    }
    wait(NULL);
    show("parent");
    for (int page = 0; page < PAGES; page++) pages[page][0] = 'P';
    show("parent");
    return 0;
}
