// Sweeps an array again and again, and reports the bandwidth.
#include "wrappers.h"

int main(int argc, char *argv[]) {
    long long bytes = (argc > 1 ? atof(argv[1]) : 0.25) * 1024 * 1024, count = bytes / sizeof(int);
    printf("allocating %lld bytes (%.2f MB)\n", bytes, bytes / (1024 * 1024.0));
    int *cells = calloc(count, sizeof(int));
    assert(cells != NULL);
    for (int loop = 0; loop < 3; loop++) {
        double start = Seconds();
        for (long long i = 0; i < count; i++) cells[i] += 1;
        double took = Seconds() - start;
        printf("loop %d in %.2f ms (bandwidth: %.2f MB/s)\n", loop, 1000 * took, bytes / (1024.0 * 1024.0 * took));
    }
    printf("last cell: %d\n", cells[count - 1]);
}
