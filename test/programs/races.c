// Processes that do random things, good and bad, to the same files and memory at the same time. Whatever comes of it is
// right, so it checks nothing. Usage: races SEED STEPS [alone]

#define _GNU_SOURCE
#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PAGE = 4096, WINDOW = 12, FILES = 2, RW = PROT_READ | PROT_WRITE };
#define BASE ((char *)0x203fa000)

static unsigned state;
static int files[FILES], ends[2], steps, children, youngest;
static sigjmp_buf next_step;
static volatile double ticks;

static unsigned below(unsigned bound) {
    state = state * 1664525 + 1013904223;
    return (state >> 8) % bound;
}

static char *page(void) { return BASE + below(WINDOW) * PAGE; }
static char *byte(void) { return page() + below(4) * 1365; }
static size_t pages(void) { return (1 + below(4)) * PAGE; }
static size_t length(void) { return below(3) ? 1 + below(40) : below(3 * PAGE); }
static int file(void) { return files[below(FILES)]; }
static const char *name(void) { return below(2) ? "one" : "two"; }

static void jump_out(int signal) { siglongjmp(next_step, 1); }
static void tick(int signal) { ticks += 0.5; }

static void map(char *at, size_t size) {
    int flags = (below(2) ? MAP_SHARED : MAP_PRIVATE) | (below(2) ? MAP_ANONYMOUS : 0) | (below(8) ? 0 : MAP_POPULATE);
    mmap(at, size, RW, flags | (below(8) ? MAP_FIXED : MAP_FIXED_NOREPLACE), file(), below(3) * PAGE);
}

static void step(char **argv) {
    static const int advice[] = {MADV_DONTNEED, MADV_FREE, MADV_REMOVE, MADV_RANDOM, MADV_DONTFORK, MADV_WIPEONFORK, 21};
    struct iovec parts[2] = {{byte(), length()}, {byte(), length()}};
    int which = below(FILES);
    switch (below(40)) {
    case 0: case 1: case 2: map(page(), pages()); break;
    case 3: munmap(page(), PAGE); break;
    case 4: mprotect(page(), pages(), below(2) ? RW : below(2)); break;
    case 5: madvise(page(), pages(), advice[below(7)]); break;
    case 6: mremap(page(), pages(), pages(), below(2) ? 0 : MREMAP_MAYMOVE | MREMAP_FIXED, page()); break;
    case 7: msync(page(), pages(), MS_SYNC); break;
    case 8: if (below(3)) munlock(BASE, WINDOW * PAGE); else mlock(byte(), length()); break;
    case 9: mincore(page(), pages(), (unsigned char *)byte()); break;
    case 10: read(file(), byte(), length()); break;
    case 11: write(file(), byte(), length()); break;
    case 12: case 13: pread(file(), byte(), length(), below(4 * PAGE)); break;
    case 14: case 15: pwrite(file(), byte(), length(), below(4 * PAGE)); break;
    case 16: (below(2) ? readv : writev)(file(), parts, 2); break;
    case 17: lseek(file(), below(3 * PAGE), below(4) ? SEEK_SET : SEEK_END); break;
    case 18: ftruncate(file(), below(2) ? 6 * PAGE : below(6 * PAGE)); break;
    case 19:
        close(files[which]);
        files[which] = open(name(), O_RDWR | O_CREAT | (below(6) ? 0 : O_TRUNC) | (below(4) ? 0 : O_APPEND), 0600);
        break;
    case 20: if (below(3) == 0) unlink(name()); break;
    case 21: if (below(2)) write(ends[1], byte(), length()); else read(ends[0], byte(), length()); break;
    case 22: writev(1, parts, 1 + below(2)); break;
    case 23: { char *end = sbrk(((int)below(5) - 2) * 3000); if (end != (char *)-1 && (char *)sbrk(0) > end) *end = 1; } break;
    case 24: case 25:
        if (children++ >= 3) break;
        if ((youngest = fork()) == 0) state += getpid(), children = 2;
        break;
    case 26: if (youngest > 0) kill(youngest, below(6) ? SIGUSR1 : SIGKILL); break;
    case 27: waitpid(-1, (int *)byte(), WNOHANG); break;
    case 28: if (below(4) == 0 && children++ < 3 && vfork() == 0) execl(argv[0], argv[0], "0", "4", "alone", (char *)0), _exit(1); break;
    case 29: setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 1 + below(30)}}, 0); break;
    case 30: case 31: case 32: case 33: ticks += *(volatile char *)byte(); break;
    default: *byte() = below(256);
    }
}

int main(int argc, char **argv) {
    state = atoi(argv[1]);
    steps = atoi(argv[2]);
    children = argc > 3 ? 3 : 0;
    for (int i = 0; i < FILES; i++) ftruncate(files[i] = open(name(), O_RDWR | O_CREAT, 0600), 5 * PAGE + 100);
    pipe2(ends, O_NONBLOCK);
    for (int i = 0; i < WINDOW; i += 3) map(BASE + i * PAGE, 3 * PAGE);
    signal(SIGSEGV, jump_out);
    signal(SIGBUS, jump_out);
    signal(SIGUSR1, tick);
    signal(SIGCHLD, tick);
    signal(SIGALRM, tick);
    sigsetjmp(next_step, 1);
    while (steps-- > 0) step(argv);
    while (wait(0) > 0) {}
    _exit(0);
}
