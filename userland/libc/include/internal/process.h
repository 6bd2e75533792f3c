// Inside the library: what the calls that wait for a child share.
#ifndef _INTERNAL_PROCESS_H
#define _INTERNAL_PROCESS_H

#include <sys/resource.h>

// The kernel's form of struct rusage, which differs only in having 32-bit seconds.
struct kernel_usage {
    long user[2], system[2], counts[14];
};

void __convert_usage(struct rusage *usage, const struct kernel_usage *answer);
// Waits for the child, however many signal handlers run meanwhile.
int __status_of_command(pid_t child);

#endif
