// pread does not depend on the offset that parent and child share.
#include "common.h"

int main(void) {
    static char page[PAGE];
    int fd = open("scratch", O_RDWR | O_CREAT | O_TRUNC, 0600), wrong = 0, status;
    unlink("scratch");
    for (int i = 0; i < 64; i++) write(fd, memset(page, i, PAGE), PAGE);
    int child = fork();
    for (int round = 0; round < 20000; round++) {
        int i = (round * 7 + (child ? 0 : 31)) % 64;
        char byte = 99;
        pread(fd, &byte, 1, i * PAGE);
        wrong += byte != i;
    }
    if (child == 0) _exit(wrong > 0);
    wait(&status);
    printf("wrong data: %s\n", wrong || status ? "yes" : "no");
}
