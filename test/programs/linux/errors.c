// The kind and order of errors.
#include "common.h"

int main(void) {
    close(creat("scratch", 0600));
    int fd = open("scratch", O_RDONLY);
    unlink("scratch");
    char *p = mmap(0, PAGE, RW, ANON, -1, 0);
    SHOW("NOREPLACE, read-only file", mmap(p, PAGE, RW, MAP_SHARED | MAP_FIXED_NOREPLACE, fd, 0));
    SHOW("unaligned FIXED, read-only file", mmap(p + 1, PAGE, RW, MAP_SHARED | MAP_FIXED, fd, 0));
    SHOW("SHARED_VALIDATE, unknown flag", mmap(0, PAGE, PROT_READ, 3 | 0x800000, fd, 0));
    SHOW("PROT_SEM", mprotect(p, PAGE, RW | 8));
    SHOW("madvise, length wraps", madvise(p, -1, MADV_NORMAL));
    SHOW("SEEK_DATA in an empty file", lseek(fd, 0, 3));
}
