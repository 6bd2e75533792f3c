// Named shared memory. Mapping any file with MAP_SHARED gives that, so these only pick the file.
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

int shm_open(const char *name, int flags, mode_t mode) { return open(name + (*name == '/'), flags | O_CLOEXEC, mode); }
int shm_unlink(const char *name) { return unlink(name + (*name == '/')); }
int memfd_create(const char *name, unsigned flags) { return syscall(SYS_memfd_create, name, flags); }
