// Inside the library: the kernel's form of struct rusage, which differs only in having 32-bit seconds.
#ifndef _INTERNAL_USAGE_H
#define _INTERNAL_USAGE_H

#include <sys/resource.h>

struct kernel_usage {
    long user[2], system[2], counts[14];
};

void __convert_usage(struct rusage *usage, const struct kernel_usage *answer);

#endif
