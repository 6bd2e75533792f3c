// malloc raises the virtual size at once, and the resident size only as pages are touched.
#include "wrappers.h"

static long first_size, first_resident;

static void show(const char *when) {
    char line[256];
    long size = 0, resident = 0, pages;
    FILE *file = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, file)) sscanf(line, "VmSize: %ld kB", &size), sscanf(line, "RssAnon: %ld kB", &resident);
    fscanf(freopen("/proc/self/statm", "r", file), "%ld", &pages);
    fclose(file);
    if (!first_size) first_size = size, first_resident = resident;
    printf("%s: %ld MiB more in all, %ld resident; statm %s\n", when, lround((size - first_size) / 1024.0),
           lround((resident - first_resident) / 1024.0), pages * 4 == size ? "agrees" : "differs");
}

int main(void) {
    show("at first");
    volatile char *block = malloc(16 << 20);
    show("allocated");
    for (int at = 0; at < 2 << 20; at += PAGE) block[at] = 1;
    show("touched");
    free((void *)block);
    show("freed");
}
