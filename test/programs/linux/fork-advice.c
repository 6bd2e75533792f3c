// MADV_WIPEONFORK, MADV_DONTFORK, MADV_REMOVE and MADV_POPULATE_WRITE.
#include "common.h"

int main(void) {
    char *p = mmap(0, PAGE, RW, ANON, -1, 0);
    SHOW("DONTFORK", madvise(p, PAGE, 10));
    SHOW("WIPEONFORK", madvise(p, PAGE, 18));
    SHOW("POPULATE_WRITE", madvise(p, PAGE, 23));
    SHOW("REMOVE", madvise(mmap(0, PAGE, RW, MAP_SHARED | MAP_ANONYMOUS, -1, 0), PAGE, 9));
}
