// Makes each kind of memory call once or twice, with good and bad requests. It leaves the judging to the auditor.

#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PAGE = 4096, RW = PROT_READ | PROT_WRITE };

static volatile double half = 0.5;

static char *fresh(int pages) { return mmap(0, pages * PAGE, RW, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0); }
static void ignore(int signal) { half *= signal; }

static int deep(int depth) {
    volatile char room[PAGE];
    room[0] = depth;
    return depth > 0 ? deep(depth - 1) + room[0] : 0;
}

int main(void) {
    char *first = fresh(3), *second = fresh(2);
    *first = *second = 1;
    munmap(first + PAGE, PAGE);
    mprotect(first, 3 * PAGE, PROT_READ);
    sbrk(4 * PAGE);
    half *= 3;
    signal(SIGUSR1, ignore);
    raise(SIGUSR1);
    if (fork() == 0) _exit(deep(3));
    wait(0);
    *fresh(5000) = 1;
}
