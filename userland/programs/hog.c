// hog [MiB]: takes memory a mebibyte at a time, and writes to all of it.
//
// Watch for: The call of malloc never fails, because the kernel only promises memory. When frames and swap run out, the
// kernel kills the hog, and the other program goes on. Try `pagelab run --frames 64 --swap 512 demo + hog`.

#include <stdio.h>
#include <stdlib.h>

enum { MEBIBYTE = 1 << 20 };

int main(int argc, char **argv) {
    int wanted = argc > 1 ? atoi(argv[1]) : 8;
    for (int held = 1; held <= wanted; held++) {
        volatile char *memory = malloc(MEBIBYTE);
        if (!memory) return perror("hog"), 1;
        for (int offset = 0; offset < MEBIBYTE; offset += 4096) memory[offset] = 1;
        printf("the hog holds %d MiB\n", held);
    }
    return 0;
}
