// System V's shared memory. A segment is an ordinary file here, and its id is its key.
#ifndef _SYS_SHM_H
#define _SYS_SHM_H

#include <sys/ipc.h>

#define SHM_RDONLY 010000

struct shmid_ds;

int shmget(key_t key, size_t size, int flags);
void *shmat(int id, const void *address, int flags);
int shmdt(const void *address);
// The one command is IPC_RMID.
int shmctl(int id, int command, struct shmid_ds *unused);

#endif
