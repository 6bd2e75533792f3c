// Catches the overflow of the stack on another stack, and measures how deep it went.
#include "wrappers.h"

static char *top;
static stack_t other;

static void caught(int number, siginfo_t *info, void *context) {
    char here;
    printf("%s about %ld KiB down, handled on %s\n", strsignal(number), lround((top - (char *)info->si_addr) / 262144.0) * 256,
           &here > (char *)other.ss_sp && &here < (char *)other.ss_sp + other.ss_size ? "the other stack" : "the same stack");
    exit(0);
}

static int recurse(int depth) {
    volatile char locals[20000];
    locals[0] = depth;
    return recurse(depth + 1) + locals[0];
}

int main(void) {
    struct rlimit limit;
    top = (char *)&limit;
    getrlimit(RLIMIT_STACK, &limit);
    limit.rlim_cur = 1 << 20;
    if (setrlimit(RLIMIT_STACK, &limit) < 0) die("setrlimit");
    other = (stack_t){.ss_sp = malloc(4 * SIGSTKSZ), .ss_size = 4 * SIGSTKSZ};
    if (sigaltstack(&other, NULL) < 0) die("sigaltstack");
    Handle(SIGSEGV, caught, SA_ONSTACK);
    return recurse(0);
}
