// The auxiliary vector lies above the environment, but a program may have changed that. The kernel keeps a copy.
#include <errno.h>
#include <fcntl.h>
#include <sys/auxv.h>
#include <unistd.h>

unsigned long getauxval(unsigned long type) {
    unsigned long pair[2] = {AT_NULL, 0};
    int fd = open("/proc/self/auxv", O_RDONLY);
    while (read(fd, pair, sizeof pair) > 0 && pair[0] != type) continue;
    close(fd);
    if (pair[0] != AT_NULL) return pair[1];
    errno = ENOENT;
    return 0;
}
