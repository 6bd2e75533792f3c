// Waiting for several descriptors, which pagelab cannot. This is here for the files that only include it.
#ifndef _SYS_SELECT_H
#define _SYS_SELECT_H

#include <internal/absent.h>
#include <sys/time.h>

#define FD_SETSIZE 1024

typedef struct {
    unsigned long __bits[FD_SETSIZE / 32];
} fd_set;

void FD_ZERO(fd_set *) __NO_POLLING;
void FD_SET(int, fd_set *) __NO_POLLING;
void FD_CLR(int, fd_set *) __NO_POLLING;
int FD_ISSET(int, const fd_set *) __NO_POLLING;
int select(int, fd_set *, fd_set *, fd_set *, struct timeval *) __NO_POLLING;

#endif
