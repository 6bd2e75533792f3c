// What a process has used, its priority, and facts about the system.
#include <errno.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

int getrusage(int who, struct rusage *usage) {
    // The kernel's form differs only in having 32-bit seconds.
    struct {
        long user[2], system[2], counts[14];
    } answer;
    if (syscall(SYS_getrusage, who, &answer) < 0) return -1;
    usage->ru_utime.tv_sec = answer.user[0];
    usage->ru_utime.tv_usec = answer.user[1];
    usage->ru_stime.tv_sec = answer.system[0];
    usage->ru_stime.tv_usec = answer.system[1];
    memcpy((char *)usage + offsetof(struct rusage, ru_maxrss), answer.counts, sizeof answer.counts);
    return 0;
}

// The kernel answers 20 minus the nice value, so that no priority looks like an error.
int getpriority(int which, id_t who) {
    long answer = syscall(SYS_getpriority, which, who);
    return answer < 0 ? -1 : 20 - answer;
}

int setpriority(int which, id_t who, int nice) { return syscall(SYS_setpriority, which, who, nice); }

int nice(int increase) {
    if (setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + increase) < 0) return -1;
    return getpriority(PRIO_PROCESS, 0);
}

long sysconf(int name) {
    switch (name) {
    case _SC_PAGESIZE: return getpagesize();
    case _SC_CLK_TCK: return 100;
    case _SC_NPROCESSORS_ONLN: return 1;
    }
    errno = EINVAL;
    return -1;
}
