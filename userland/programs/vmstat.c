// vmstat [seconds [lines]]: prints a line on memory, swapping, the disk and the CPU every so many seconds.
//
// Watch for: Memory runs out. The column "so" then shows the KiB that go to swap each second, "b" counts the processes
// that wait for the disk, and "wa" shows how much the CPU waits for the disk. The first line is the average since the
// start. If you give no number of lines, vmstat stops when no other process is left. Try
// `pagelab run --frames 64 vmstat 1 + hog`.

#include <sys/mman.h>
#include <sys/sysinfo.h>
#include <time.h>
#include <unistd.h>

#include "proc.h"

enum { SWAPPED_IN, SWAPPED_OUT, READ, WRITTEN, INTERRUPTS, SWITCHES, RATES };
enum { USER, NICE, SYSTEM, IDLE, WAITING, TIMES };

struct sample {
    long long microseconds;
    long counts[RATES], ticks[TIMES];
};

static struct sample take_sample(void) {
    struct sample now;
    struct timespec time;
    clock_gettime(CLOCK_BOOTTIME, &time);
    now.microseconds = time.tv_sec * 1000000 + time.tv_nsec / 1000;
    now.counts[SWAPPED_IN] = proc_number("/proc/vmstat", "pswpin") * (getpagesize() / 1024);
    now.counts[SWAPPED_OUT] = proc_number("/proc/vmstat", "pswpout") * (getpagesize() / 1024);
    now.counts[READ] = proc_number("/proc/vmstat", "pgpgin");
    now.counts[WRITTEN] = proc_number("/proc/vmstat", "pgpgout");
    now.counts[INTERRUPTS] = proc_number("/proc/stat", "intr");
    now.counts[SWITCHES] = proc_number("/proc/stat", "ctxt");
    char *next = (char *)proc_line("/proc/stat", "cpu");
    for (int kind = 0; kind < TIMES; kind++) now.ticks[kind] = strtol(next, &next, 10);
    return now;
}

static void print_line(const struct sample *before, const struct sample *now) {
    static const int widths[RATES] = {4, 4, 5, 5, 4, 4};
    printf("%2ld %2ld", proc_number("/proc/stat", "procs_running"), proc_number("/proc/stat", "procs_blocked"));
    printf(" %6ld %6ld", meminfo("SwapTotal") - meminfo("SwapFree"), meminfo("MemFree"));
    printf(" %6ld %6ld", meminfo("Buffers"), meminfo("Cached"));
    for (int kind = 0; kind < RATES; kind++) {
        long long count = now->counts[kind] - before->counts[kind];
        printf(" %*lld", widths[kind], count * 1000000 / (now->microseconds - before->microseconds));
    }
    long spent[TIMES], all = 0;
    for (int kind = 0; kind < TIMES; kind++) all += spent[kind] = now->ticks[kind] - before->ticks[kind];
    spent[USER] += spent[NICE];
    for (int kind = 0; kind < TIMES; kind++) {
        if (kind != NICE) printf(" %2ld", all ? (100 * spent[kind] + all / 2) / all : 0);
    }
    printf("  0\n");
}

static int is_alone(void) {
    struct sysinfo info;
    return sysinfo(&info) < 0 || info.procs <= 1;
}

int main(int argc, char **argv) {
    int seconds = argc > 1 ? atoi(argv[1]) : 1, lines = argc > 2 ? atoi(argv[2]) : 1, is_open_ended = argc == 2;
    if (argc > 3 || seconds < 1 || lines < 1) return fputs("usage: vmstat [seconds [lines]]\n", stderr), 2;
    puts("procs -----------memory---------- ---swap-- -----io---- -system-- ------cpu-----");
    puts(" r  b   swpd   free   buff  cache   si   so    bi    bo   in   cs us sy id wa st");
    for (struct sample before = {0};; sleep(seconds)) {
        struct sample now = take_sample();
        print_line(&before, &now);
        fflush(stdout);
        if (is_open_ended ? is_alone() : --lines == 0) return 0;
        before = now;
        // Otherwise it would be paged out as it sleeps, and then report on its own faults.
        mlockall(MCL_CURRENT);
    }
}
