// Sending signals.
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

int kill(pid_t pid, int number) { return syscall(SYS_kill, pid, number); }
int raise(int number) { return kill(syscall(SYS_getpid), number); }

void abort(void) {
    raise(SIGABRT);
    _exit(128 + SIGABRT);
}

// Few programs check the result, so the failure is also put into words.
sighandler_t signal(int number, sighandler_t handler) {
    static const char warning[] = "signal: this kernel has no handlers, so the signal keeps its default effect\n";
    (void)number;
    if (handler == SIG_DFL) return SIG_DFL;
    syscall(SYS_write, STDERR_FILENO, warning, sizeof warning - 1);
    errno = ENOSYS;
    return SIG_ERR;
}
