// free [-k | -m]: shows how much memory and swap is in use, in KiB or MiB.
//
// Watch for: The page cache keeps a program's pages after the program has ended. Their frames still count as available.
// Try `pagelab run --frames 64 sh -c "free ; mergesort ; free"`.

#include "proc.h"

int main(int argc, char **argv) {
    int unit = argc > 1 && strcmp(argv[1], "-m") == 0 ? 1024 : 1;
    if (argc > 2 || (argc > 1 && unit == 1 && strcmp(argv[1], "-k") != 0)) {
        return fputs("usage: free [-k | -m]\n", stderr), 2;
    }
    long total = meminfo("MemTotal"), unused = meminfo("MemFree"), available = meminfo("MemAvailable");
    long shared = meminfo("Shmem"), cache = meminfo("Buffers") + meminfo("Cached");
    long swap = meminfo("SwapTotal"), unused_swap = meminfo("SwapFree");

    printf("%20s%12s%12s%12s%12s%12s\n", "total", "used", "free", "shared", "buff/cache", "available");
    printf("Mem:    %12ld%12ld%12ld%12ld%12ld%12ld\n", total / unit, (total - available) / unit, unused / unit,
           shared / unit, cache / unit, available / unit);
    printf("Swap:   %12ld%12ld%12ld\n", swap / unit, (swap - unused_swap) / unit, unused_swap / unit);
    return 0;
}
