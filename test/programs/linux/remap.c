// mremap, and advice that outlasts the call.
#include "common.h"

static int resident(char *page) {
    unsigned char answer;
    return mincore(page, PAGE, &answer) < 0 ? -1 : answer & 1;
}

int main(void) {
    char *area = pages(12, RW, MAP_PRIVATE), *target = pages(12, RW, MAP_PRIVATE);
    for (int page = 0; page < 12; page++) area[page * PAGE] = page + 1, target[page * PAGE] = 99;
    SHOW("grow, with no room", mremap(area, 4 * PAGE, 5 * PAGE, 0));
    VALUE("shrink in place", mremap(area, 12 * PAGE, 8 * PAGE, 0) == area), VALUE("its end", resident(area + 8 * PAGE));
    VALUE("grow in place", mremap(area, 8 * PAGE, 9 * PAGE, 0) == area), VALUE("with zeros", area[8 * PAGE]);
    SHOW("unaligned", mremap(area + 1, PAGE, PAGE, 0)), SHOW("to nothing", mremap(area, PAGE, 0, 0));
    SHOW("of a hole", mremap(area + 10 * PAGE, PAGE, 2 * PAGE, MREMAP_MAYMOVE));
    SHOW("onto itself", mremap(area, 2 * PAGE, 2 * PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, area + PAGE));
    SHOW("fixed, but not to move", mremap(area, PAGE, PAGE, MREMAP_FIXED, target));
    IN_CHILD("a child moves and writes", char *moved = mremap(area, 2 * PAGE, 40 * PAGE, MREMAP_MAYMOVE); exit(moved[PAGE] += 40));
    mremap(area + PAGE, 7 * PAGE, 8 * PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, target);
    for (int page = 0; page < 9; page++) printf("%d ", target[page * PAGE]);
    IN_CHILD("the old place", exit(area[PAGE]));

    int fd = scratch_file();
    pwrite(fd, "ab", 2, 2 * PAGE - 1);
    char *file = mmap(0, 2 * PAGE, RW, MAP_PRIVATE, fd, PAGE);
    file[0] = 'p', file = mremap(file, PAGE, 2 * PAGE, MREMAP_MAYMOVE);
    printf("a private file: %c%c%c\n", file[0], file[PAGE - 1], file[PAGE]);
    char *shared = pages(2, RW, MAP_SHARED), *twin = mremap(shared, 0, 2 * PAGE, MREMAP_MAYMOVE);
    shared[0] = shared[PAGE] = 5, VALUE("a second mapping", twin[0]);
    SHOW("REMOVE", madvise(shared, PAGE, MADV_REMOVE)), VALUE("removed, and kept", 10 * twin[0] + twin[PAGE]);
    SHOW("REMOVE of private memory", madvise(target, PAGE, MADV_REMOVE));

    madvise(target, PAGE, MADV_DONTFORK), madvise(target + PAGE, PAGE, MADV_WIPEONFORK);
    IN_CHILD("DONTFORK", exit(target[0]));
    IN_CHILD("WIPEONFORK", int seen = target[PAGE]; target[PAGE] = 1; IN_CHILD("and its child", exit(target[PAGE])); exit(seen));
    madvise(target, 2 * PAGE, MADV_DOFORK), madvise(target, 2 * PAGE, MADV_KEEPONFORK);
    IN_CHILD("both undone", exit(10 * target[0] + target[PAGE]));
    SHOW("WIPEONFORK of shared memory", madvise(shared, PAGE, MADV_WIPEONFORK));
    SHOW("POPULATE_WRITE, read-only", madvise(pages(1, PROT_READ, MAP_PRIVATE), PAGE, MADV_POPULATE_WRITE));
    SHOW("POPULATE_READ, past a file", madvise(mmap(0, 4 * PAGE, RW, MAP_SHARED, fd, 0), 4 * PAGE, MADV_POPULATE_READ));

    char *locked = pages(1, RW, MAP_PRIVATE | MAP_LOCKED);
    VALUE("MAP_LOCKED", resident(locked));
    locked = mremap(locked, PAGE, 2 * PAGE, MREMAP_MAYMOVE), VALUE("its growth", resident(locked + PAGE)), munmap(locked, 2 * PAGE);
    mlockall(MCL_FUTURE), VALUE("MCL_FUTURE", resident(pages(1, RW, MAP_PRIVATE))), munlockall();
}
