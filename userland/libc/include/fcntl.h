// Opening files.
#ifndef _FCNTL_H
#define _FCNTL_H

#include <sys/stat.h>

#define O_RDONLY 0
#define O_WRONLY 1
#define O_RDWR 2
#define O_ACCMODE 3
#define O_CREAT 0x40
#define O_EXCL 0x80
#define O_TRUNC 0x200
#define O_APPEND 0x400
#define O_NONBLOCK 0x800
#define O_CLOEXEC 0x80000

#define AT_FDCWD (-100)
#define AT_EMPTY_PATH 0x1000

int open(const char *path, int flags, ...);
int creat(const char *path, mode_t mode);

#endif
