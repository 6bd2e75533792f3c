// What a process has used, and its priority.
#ifndef _SYS_RESOURCE_H
#define _SYS_RESOURCE_H

#include <sys/time.h>

#define RUSAGE_SELF 0
#define RUSAGE_CHILDREN (-1)
#define PRIO_PROCESS 0
#define PRIO_PGRP 1
#define PRIO_USER 2

#define RLIMIT_DATA 2
#define RLIMIT_STACK 3
#define RLIMIT_NOFILE 7
#define RLIMIT_AS 9
#define RLIM_INFINITY (~0UL)

typedef unsigned long rlim_t;

struct rlimit {
    rlim_t rlim_cur, rlim_max;
};

struct rusage {
    struct timeval ru_utime, ru_stime;
    long ru_maxrss; // the most memory held at once, in KiB
    long ru_ixrss, ru_idrss, ru_isrss;
    long ru_minflt; // page faults served without the disk
    long ru_majflt; // page faults that waited for the disk
    long ru_nswap, ru_inblock, ru_oublock, ru_msgsnd, ru_msgrcv, ru_nsignals;
    long ru_nvcsw;  // times that the process went to sleep
    long ru_nivcsw; // times that it was preempted
};

int getrusage(int who, struct rusage *usage);
// The limits are fixed, so there is no setrlimit.
int getrlimit(int resource, struct rlimit *limit);
int getpriority(int which, id_t who);
int setpriority(int which, id_t who, int nice);

#endif
