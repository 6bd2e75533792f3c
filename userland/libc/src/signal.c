// Sending, blocking and handling signals.
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

int kill(pid_t pid, int number) { return syscall(SYS_kill, pid, number); }
int killpg(pid_t group, int number) { return kill(-group, number); }
int raise(int number) { return kill(syscall(SYS_getpid), number); }

int sigaction(int number, const struct sigaction *action, struct sigaction *old) {
    return syscall(SYS_rt_sigaction, number, action, old, sizeof(sigset_t));
}

sighandler_t signal(int number, sighandler_t handler) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    return sigaction(number, &action, &action) < 0 ? SIG_ERR : action.sa_handler;
}

int sigaltstack(const stack_t *stack, stack_t *old) { return syscall(SYS_sigaltstack, stack, old); }

int sigprocmask(int how, const sigset_t *set, sigset_t *old) {
    return syscall(SYS_rt_sigprocmask, how, set, old, sizeof *set);
}

int sigpending(sigset_t *set) { return syscall(SYS_rt_sigpending, set, sizeof *set); }
int sigsuspend(const sigset_t *blocked) { return syscall(SYS_rt_sigsuspend, blocked, sizeof *blocked); }

int sigtimedwait(const sigset_t *set, siginfo_t *info, const struct timespec *limit) {
    return syscall(SYS_rt_sigtimedwait, set, info, limit, sizeof *set);
}

int sigwaitinfo(const sigset_t *set, siginfo_t *info) { return sigtimedwait(set, info, NULL); }

int sigwait(const sigset_t *set, int *number) {
    while ((*number = sigwaitinfo(set, NULL)) < 0) {
        if (errno != EINTR) return errno;
    }
    return 0;
}

// A handler may jump out. Otherwise the program ends, even if the signal is handled, ignored or blocked.
void abort(void) {
    static const sigset_t only_abort = {{1 << (SIGABRT - 1)}};
    sigprocmask(SIG_UNBLOCK, &only_abort, NULL);
    raise(SIGABRT);
    signal(SIGABRT, SIG_DFL);
    raise(SIGABRT);
    _exit(128 + SIGABRT);
}
