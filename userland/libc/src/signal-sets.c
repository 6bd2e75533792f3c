// Sets of signals: bit n - 1 stands for signal n.
#include <errno.h>
#include <signal.h>

#define WORD(set, number) ((set)->__bits[((number) - 1) / 32])
#define BIT(number) (1UL << ((number) - 1) % 32)

static int is_signal(int number) {
    if (number > 0 && number < NSIG) return 1;
    errno = EINVAL;
    return 0;
}

int sigemptyset(sigset_t *set) {
    *set = (sigset_t){{0, 0}};
    return 0;
}

int sigfillset(sigset_t *set) {
    *set = (sigset_t){{~0UL, ~0UL}};
    return 0;
}

int sigaddset(sigset_t *set, int number) {
    if (!is_signal(number)) return -1;
    WORD(set, number) |= BIT(number);
    return 0;
}

int sigdelset(sigset_t *set, int number) {
    if (!is_signal(number)) return -1;
    WORD(set, number) &= ~BIT(number);
    return 0;
}

int sigismember(const sigset_t *set, int number) {
    return is_signal(number) ? (WORD(set, number) & BIT(number)) != 0 : -1;
}
