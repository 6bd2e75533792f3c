// Faults after MAP_POPULATE of a private file, and on shared memory after fork.
#include "common.h"

static long faults(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_minflt + usage.ru_majflt;
}
static void touch(const char *what, volatile char *p) {
    long before = faults();
    for (int i = 0; i < 32; i++) p[i * PAGE] = 1;
    long count = faults() - before;
    printf("%s: %s\n", what, count >= 32 ? "a fault for each page" : "few faults");
    fflush(stdout);
}
int main(void) {
    int fd = open("scratch", O_RDWR | O_CREAT | O_TRUNC, 0600);
    unlink("scratch");
    ftruncate(fd, 32 * PAGE);
    touch("populated private file", mmap(0, 32 * PAGE, RW, MAP_PRIVATE | MAP_POPULATE, fd, 0));
    char *shared = memset(mmap(0, 32 * PAGE, RW, MAP_SHARED | MAP_ANONYMOUS, -1, 0), 1, 32 * PAGE);
    if (fork() == 0) touch("shared memory in the child", shared);
    else wait(0);
}
