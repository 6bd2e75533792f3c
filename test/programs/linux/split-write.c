// One write to a regular file is not mixed with another's, whatever its size.
#include "common.h"

int main(void) {
    static char block[1 << 20];
    int fd = open("scratch", O_RDWR | O_CREAT | O_TRUNC | O_APPEND, 0600), mixed = 0;
    unlink("scratch");
    int child = fork();
    memset(block, child ? 'p' : 'c', sizeof block);
    for (int i = 0; i < 3; i++) write(fd, block, sizeof block);
    if (child == 0) _exit(0);
    wait(0);
    lseek(fd, 0, SEEK_SET);
    while (read(fd, block, sizeof block) > 0) mixed |= memchr(block, 'p' + 'c' - block[0], sizeof block) != 0;
    printf("mixed: %d\n", mixed);
}
