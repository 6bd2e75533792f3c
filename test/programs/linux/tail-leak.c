// What is stored past the end of a file, in its last page, never becomes part of the file.
#include "common.h"

int main(void) {
    int fd = open("scratch", O_RDWR | O_CREAT | O_TRUNC, 0600);
    unlink("scratch");
    write(fd, "0123456789", 10);
    char *p = mmap(0, PAGE, RW, MAP_SHARED, fd, 0), byte = 1;
    p[100] = 'x';
    msync(p, PAGE, MS_SYNC);
    munmap(p, PAGE);
    ftruncate(fd, 200);
    pread(fd, &byte, 1, 100);
    printf("byte 100 of the grown file: %d\n", byte);
}
