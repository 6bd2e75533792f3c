// loop [pages] [passes]: touches the same pages over and over, in order.
//
// Watch for: The 16 pages and the code need 17 frames. With only 16, LRU faults on every touch, but MIN faults about
// once in each pass. Try `pagelab run --frames 16 --pageout off --policy lru loop 16` and
// `pagelab run --frames 16 --pageout off --policy min loop 16`.

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    int pages = argc > 1 ? atoi(argv[1]) : 16, passes = argc > 2 ? atoi(argv[2]) : 100;
    volatile char *memory = aligned_alloc(4096, pages * 4096);
    if (!memory) return perror("loop"), 1;

    for (int pass = 0; pass < passes; pass++)
        for (int page = 0; page < pages; page++) memory[page * 4096] = pass;
    printf("%d passes over %d pages\n", passes, pages);
    return 0;
}
