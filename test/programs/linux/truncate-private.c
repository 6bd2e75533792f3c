// Truncation discards even the pages that a private mapping has copied.
#include "common.h"

int main(void) {
    int fd = open("scratch", O_RDWR | O_CREAT | O_TRUNC, 0600), status;
    unlink("scratch");
    ftruncate(fd, PAGE);
    volatile char *p = mmap(0, PAGE, RW, MAP_PRIVATE, fd, 0);
    p[0] = 7;
    ftruncate(fd, 0);
    if (fork() == 0) _exit(p[0]);
    wait(&status);
    printf("read after truncation: signal %d\n", WIFSIGNALED(status) ? WTERMSIG(status) : 0);
    ftruncate(fd, PAGE);
    printf("after growing again: %d\n", p[0]);
}
