// Counts the faults of a first touch, a second touch, and a child's writes, by getrusage and by /proc.
#include "wrappers.h"

enum { PAGES = 100 };

static long by_usage(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_minflt;
}

static long by_proc(void) {
    long minor;
    FILE *file = fopen("/proc/self/stat", "r");
    fscanf(file, "%*d %*s %*c %*d %*d %*d %*d %*d %*u %ld", &minor);
    fclose(file);
    return minor;
}

static void touch(const char *what, volatile char *area, long (*faults)(void)) {
    faults();
    long before = faults();
    for (int page = 0; page < PAGES; page++) area[page * PAGE] = 1;
    printf("%s: %.1f faults a page\n", what, (double)(faults() - before) / PAGES);
}

int main(void) {
    char *area = Mmap(NULL, PAGES * PAGE, READ_WRITE, MAP_PRIVATE, -1);
    touch("first", area, by_usage);
    touch("second", area, by_usage);
    if (Fork() == 0) touch("child", area, by_proc);
    else wait(NULL), touch("populated", Mmap(NULL, PAGES * PAGE, READ_WRITE, MAP_PRIVATE | MAP_POPULATE, -1), by_proc);
}
