// A read that fails with EFAULT consumes nothing.
#include "common.h"

int main(void) {
    int fd = open("scratch", O_RDWR | O_CREAT | O_TRUNC, 0600), ends[2];
    char bytes[4];
    unlink("scratch");
    write(fd, "0123456789", 10);
    char *beyond = (char *)mmap(0, 2 * PAGE, RW, MAP_SHARED, fd, 0) + PAGE;
    lseek(fd, 0, SEEK_SET);
    SHOW("file", read(fd, beyond, 5));
    printf("offset: %d\n", (int)lseek(fd, 0, SEEK_CUR));
    pipe(ends);
    write(ends[1], "ab", 2);
    SHOW("pipe", read(ends[0], beyond, 1));
    printf("left: %d\n", (int)read(ends[0], bytes, 4));
}
