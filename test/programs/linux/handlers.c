// Actions, masks and the order of delivery.
#include "common.h"

static volatile int calls, depth, deepest;
static siginfo_t last;
static char order[16];

static void note(int number, siginfo_t *info, void *context) { calls++, last = *info, order[strlen(order) % 15] = 'a' + number % 26; }
static void again(int number, siginfo_t *info, void *context) {
    if (++depth > deepest) deepest = depth;
    if (calls++ < 2) raise(number);
    depth--;
}
static void block_on_return(int number, siginfo_t *info, void *context) { sigaddset(&((ucontext_t *)context)->uc_sigmask, SIGHUP); }

static int is_blocked(int number) {
    sigset_t set;
    return sigprocmask(SIG_BLOCK, 0, &set), sigismember(&set, number);
}
static int is_pending(int number) {
    sigset_t set;
    return sigpending(&set), sigismember(&set, number);
}

int main(int argc, char **argv) {
    if (argc > 1) {
        printf("after exec: handled %d, ignored %d, blocked %d, pending %d\n", signal(SIGUSR1, SIG_DFL) != SIG_DFL,
               signal(SIGUSR2, SIG_DFL) == SIG_IGN, is_blocked(SIGINT), is_pending(SIGINT));
        return 0;
    }
    SHOW("handle SIGKILL", signal(SIGKILL, SIG_IGN));
    SHOW("handle signal 65", signal(65, SIG_IGN));
    mask(SIG_BLOCK, SIGSTOP), VALUE("SIGSTOP blocked", is_blocked(SIGSTOP));

    handle(SIGUSR1, note, 0), handle(SIGUSR2, note, 0), handle(SIGRTMIN, note, 0);
    VALUE("kill returns", kill(getpid(), SIGUSR1));
    printf("calls %d, code %d, own pid %d\n", calls, last.si_code, last.si_pid == getpid());

    sigset_t all, none;
    sigfillset(&all), sigprocmask(SIG_SETMASK, &all, &none);
    memset(order, 0, sizeof order);
    for (int i = 0; i < 2; i++) kill(getpid(), SIGUSR2), kill(getpid(), SIGRTMIN), kill(getpid(), SIGUSR1);
    IN_CHILD("pending in a child", exit(is_pending(SIGUSR1) + 10 * is_blocked(SIGUSR1)));
    sigprocmask(SIG_SETMASK, &none, 0);
    printf("order: %s\n", order);

    for (int flags = 0; flags <= SA_NODEFER; flags += SA_NODEFER) {
        calls = deepest = 0, handle(SIGUSR1, again, flags), raise(SIGUSR1);
        printf("%d calls, %d deep\n", calls, deepest);
        if (flags) break;
    }
    IN_CHILD("handled once", handle(SIGTERM, note, SA_RESETHAND); raise(SIGTERM); raise(SIGTERM));
    IN_CHILD("blocked, then fatal", mask(SIG_BLOCK, SIGTERM); raise(SIGTERM); puts("alive"); fflush(stdout); mask(SIG_UNBLOCK, SIGTERM));
    IN_CHILD("abort with a handler", handle(SIGABRT, note, 0); mask(SIG_BLOCK, SIGABRT); abort());

    mask(SIG_BLOCK, SIGUSR2), raise(SIGUSR2), VALUE("pending", is_pending(SIGUSR2));
    signal(SIGUSR2, SIG_IGN), VALUE("pending once ignored", is_pending(SIGUSR2));
    handle(SIGUSR1, block_on_return, 0), raise(SIGUSR1), VALUE("mask from the frame", is_blocked(SIGHUP));

    sigset_t hangup;
    struct timespec soon = {0, 1000000};
    sigemptyset(&hangup), sigaddset(&hangup, SIGHUP), raise(SIGHUP);
    VALUE("sigtimedwait", sigtimedwait(&hangup, 0, &soon));
    SHOW("and again", sigtimedwait(&hangup, 0, &soon));
    IN_CHILD("exec", mask(SIG_BLOCK, SIGINT); raise(SIGINT); execl(argv[0], argv[0], "again", NULL));
}
