// Time in microseconds.
#ifndef _SYS_TIME_H
#define _SYS_TIME_H

#include <time.h>

struct timeval {
    time_t tv_sec;
    suseconds_t tv_usec;
};

int gettimeofday(struct timeval *result, void *zone);

#define __MICROSECONDS(time) ((time)->tv_sec * 1000000 + (time)->tv_usec)
#define timeradd(a, b, result) __set_timeval(result, __MICROSECONDS(a) + __MICROSECONDS(b))
#define timersub(a, b, result) __set_timeval(result, __MICROSECONDS(a) - __MICROSECONDS(b))
#define timercmp(a, b, relation) (__MICROSECONDS(a) relation __MICROSECONDS(b))
void __set_timeval(struct timeval *result, long long microseconds);

#endif
