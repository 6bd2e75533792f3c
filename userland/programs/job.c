// job [pages] [rounds]: computes in a working set of pages, and after each round waits for its result to reach the disk.
//
// Watch for: One copy leaves the CPU idle while it waits for the disk. A few more copies fill those gaps. Too many
// copies thrash, unless load control swaps some out. These commands slow the CPU down, so that its work matters beside
// the disk's. Try `pagelab run --frames 80 --cost instruction=200 job + job + job` and
// `pagelab run --frames 40 --cost instruction=200 job + job + job`.

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGE = 4096, TOUCHES = 100, STEPS = 250 };

int main(int argc, char **argv) {
    int pages = argc > 1 ? atoi(argv[1]) : 20, rounds = argc > 2 ? atoi(argv[2]) : 40;
    volatile unsigned char *memory = pages > 0 ? aligned_alloc(PAGE, pages * PAGE) : NULL;
    if (!memory) return fprintf(stderr, "job: cannot work in that many pages\n"), 1;

    char name[32];
    snprintf(name, sizeof name, "job-%d.tmp", getpid());
    int fd = open(name, O_RDWR | O_CREAT, 0644);
    if (fd < 0 || ftruncate(fd, PAGE) < 0) return perror(name), 1;
    unsigned *result = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (result == MAP_FAILED) return perror("mmap"), 1;

    unsigned random = 1;
    for (int round = 0; round < rounds; round++) {
        for (int touch = 0; touch < TOUCHES; touch++) {
            for (int step = 0; step < STEPS; step++) random = random * 1664525 + 1013904223;
            memory[(random >> 16) % pages * PAGE]++;
        }
        *result = random;
        msync(result, PAGE, MS_SYNC);
    }
    printf("%d rounds in %d pages: result %u\n", rounds, pages, *result);
    unlink(name);
    return 0;
}
