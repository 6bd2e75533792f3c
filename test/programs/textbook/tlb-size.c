// Times one access to each of more and more pages, pinned to one CPU.
#include "wrappers.h"

int main(void) {
    cpu_set_t cpus;
    CPU_ZERO(&cpus);
    CPU_SET(sched_getcpu(), &cpus);
    if (sched_setaffinity(0, sizeof cpus, &cpus) < 0) die("sched_setaffinity");
    sched_getaffinity(0, sizeof cpus, &cpus);
    printf("pinned to %d CPU\n", CPU_COUNT(&cpus));

    long jump = sysconf(_SC_PAGESIZE) / sizeof(int), trials = 20;
    volatile int *cells = calloc(128 * jump, sizeof(int));
    for (int pages = 2; pages <= 128; pages *= 4) {
        struct timespec start, stop;
        clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &start);
        for (int trial = 0; trial < trials; trial++)
            for (int i = 0; i < pages * jump; i += jump) cells[i] += 1;
        clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &stop);
        printf("%d pages: %f ns\n", pages, ((stop.tv_sec - start.tv_sec) * 1e9 + stop.tv_nsec - start.tv_nsec) / (trials * pages));
    }
}
