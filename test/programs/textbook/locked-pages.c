// Shows which pages are in memory, before and after some are locked.
#include "wrappers.h"

enum { PAGES = 16 };

static void show(char *area) {
    unsigned char resident[PAGES];
    if (mincore(area, PAGES * PAGE, resident) < 0) die("mincore");
    printf("%p: ", area);
    for (int page = 0; page < PAGES; page++) putchar(resident[page] & 1 ? '*' : '.');
    putchar('\n');
}

int main(void) {
    char *area = Mmap(NULL, PAGES * PAGE, READ_WRITE, MAP_PRIVATE, -1);
    show(area);
    for (int page = 0; page < PAGES; page += 8)
        if (mlock(area + page * PAGE, 3 * PAGE) < 0) die("mlock");
    area[5 * PAGE] = 1;
    show(area);
    munlockall();
    madvise(area, 8 * PAGE, MADV_DONTNEED);
    show(area);
}
