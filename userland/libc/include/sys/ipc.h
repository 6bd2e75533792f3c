// Keys and flags for System V's shared memory.
#ifndef _SYS_IPC_H
#define _SYS_IPC_H

#include <sys/types.h>

#define IPC_PRIVATE ((key_t)0)
#define IPC_CREAT 01000
#define IPC_EXCL 02000
#define IPC_RMID 0

// The key depends on the path's text, and the file need not exist.
key_t ftok(const char *path, int project);

#endif
