// Making processes and waiting for them.
#include <internal/usage.h>
#include <sched.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ANY_CHILD, BY_PID, BY_GROUP };
enum { EXITED = 1, KILLED, DUMPED_CORE, TRAPPED, STOPPED, CONTINUED };
#define WEXITED 4

struct child_news {
    int signal, error, code, pid, user, status;
    int rest[26];
};

pid_t fork(void) { return syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0); }
pid_t vfork(void) { return fork(); }
pid_t getpid(void) { return syscall(SYS_getpid); }
pid_t getppid(void) { return syscall(SYS_getppid); }
pid_t gettid(void) { return syscall(SYS_gettid); }
int sched_yield(void) { return syscall(SYS_sched_yield); }

// Packs the news in the way that the macros of <sys/wait.h> unpack.
static int status_of(const struct child_news *news) {
    switch (news->code) {
    case EXITED: return news->status << 8;
    case KILLED: return news->status;
    case DUMPED_CORE: return news->status | 0x80;
    case CONTINUED: return 0xffff;
    default: return news->status << 8 | 0x7f;
    }
}

static pid_t wait_for(pid_t pid, int *status, int options, struct kernel_usage *usage) {
    struct child_news news;
    int kind = pid == -1 ? ANY_CHILD : pid > 0 ? BY_PID : BY_GROUP;
    news.pid = 0;
    if (syscall(SYS_waitid, kind, pid < 0 ? -pid : pid, &news, options | WEXITED, usage) < 0) return -1;
    if (news.pid != 0 && status) *status = status_of(&news);
    return news.pid;
}

pid_t wait4(pid_t pid, int *status, int options, struct rusage *usage) {
    struct kernel_usage answer;
    pid_t child = wait_for(pid, status, options, &answer);
    if (child > 0 && usage) __convert_usage(usage, &answer);
    return child;
}

pid_t wait3(int *status, int options, struct rusage *usage) { return wait4(-1, status, options, usage); }
pid_t waitpid(pid_t pid, int *status, int options) { return wait_for(pid, status, options, NULL); }
pid_t wait(int *status) { return wait_for(-1, status, 0, NULL); }
