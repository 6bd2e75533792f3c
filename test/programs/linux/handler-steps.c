// Carries out the steps in the file `steps`, which test/support/handler-workload.ts writes with the values that are due.
// It prints "right", or "wrong" for a wrong value or fault, or "odd" for a call or a child that fails.
#include "common.h"

enum { END, MAP, UNMAP, PROTECT, MOVE, LOAD, STORE, OTHER_STACK, ALARM, FORK };
enum { MEND, MEND_AND_PROTECT, JUMP };
enum { STACK_PAGES = 8, FILLING = 0x5eed };

// For an access: `page` and `size` are its place, `other` is the page that the handler protects, and `faults` is the sum
// of 4 * page + si_code over the faults that it must take.
struct step {
    int kind, page, size, value, reaction, other, faults;
};

static char *const window = (char *)0x203f0000;
static const struct step *volatile present;
static volatile int faults;
static volatile double noise = 3;
static sigjmp_buf back;

static void end_with(const char *word, int status) { write(1, word, strlen(word)), _exit(status); }
static void must(int holds) { if (!holds) end_with("odd\n", 2); }
static char *at(int page) { return window + page * PAGE; }

static void map(int page, int count, int rights, int sharing) {
    must(mmap(at(page), count * PAGE, rights, sharing | MAP_ANONYMOUS | MAP_FIXED, -1, 0) == at(page));
}

static void on_alarm(int number, siginfo_t *info, void *context) { noise = noise * noise / (noise + 1) + 1; }

static void on_fault(int number, siginfo_t *info, void *context) {
    int page = ((char *)info->si_addr - window) / PAGE;
    faults += 4 * page + info->si_code;
    on_alarm(number, info, context);
    if (present->reaction == JUMP) siglongjmp(back, 1);
    if (info->si_code == SEGV_MAPERR) map(page, 1, RW, MAP_PRIVATE), ((int *)at(page))[1] = FILLING;
    else must(mprotect(at(page), PAGE, RW) == 0);
    if (present->reaction == MEND_AND_PROTECT) must(mprotect(at(present->other), PAGE, PROT_NONE) == 0);
}

// The double is in a register all through the faults.
static int is_right(const struct step *step) {
    volatile int *word = (int *)(at(step->page) + step->size);
    double kept = step->value * 0.5;
    if (step->kind == STORE) *word = step->value;
    return *word == step->value && kept * 2 == step->value;
}

static void access_memory(const struct step *step) {
    present = step, faults = 0;
    if ((!sigsetjmp(back, 1) && !is_right(step)) || faults != step->faults) end_with("wrong\n", 1);
}

static void run(const struct step *step, char *stack) {
    for (int status; step->kind != END; step++) {
        char *start = at(step->page);
        size_t size = step->size * PAGE;
        switch (step->kind) {
        case MAP: map(step->page, step->size, step->value, step->other ? MAP_SHARED : MAP_PRIVATE); break;
        case UNMAP: must(munmap(start, size) == 0); break;
        case PROTECT: must(mprotect(start, size, step->value) == 0); break;
        case MOVE: must(mremap(start, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, at(step->other)) == at(step->other)); break;
        case ALARM: ualarm(step->value, 0); break;
        case OTHER_STACK:
            // Its pages are untouched, or else as a fork has left them. Its top is such that a frame may straddle two.
            if (step->other) madvise(stack, STACK_PAGES * PAGE, MADV_DONTNEED);
            must(sigaltstack(&(stack_t){stack, step->value ? 0 : SS_DISABLE, STACK_PAGES * PAGE - step->value}, 0) == 0);
            break;
        case FORK:
            status = fork();
            must(status >= 0);
            if (status == 0) run(step + 1, stack), _exit(0);
            step += step->size;
            break;
        default: access_memory(step);
        }
    }
    for (int status; wait(&status) > 0;) must(status == 0);
}

int main(void) {
    int fd = open("steps", O_RDONLY);
    const struct step *steps = mmap(0, lseek(fd, 0, SEEK_END), PROT_READ, MAP_PRIVATE, fd, 0);
    handle(SIGSEGV, on_fault, SA_ONSTACK), handle(SIGALRM, on_alarm, SA_ONSTACK | SA_RESTART);
    run(steps, pages(STACK_PAGES, RW, MAP_PRIVATE));
    end_with("right\n", 0);
}
