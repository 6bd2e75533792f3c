// Giving up the CPU, and choosing among the CPUs.
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

int sched_yield(void) { return syscall(SYS_sched_yield); }
int sched_getcpu(void) { return 0; }

int sched_setaffinity(pid_t pid, size_t size, const cpu_set_t *set) {
    return syscall(SYS_sched_setaffinity, pid, size, set);
}

// The kernel answers with the number of bytes that it wrote.
int sched_getaffinity(pid_t pid, size_t size, cpu_set_t *set) {
    return syscall(SYS_sched_getaffinity, pid, size, set) < 0 ? -1 : 0;
}

int __count_cpus(const cpu_set_t *set) {
    int count = 0;
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++) count += CPU_ISSET(cpu, set);
    return count;
}
