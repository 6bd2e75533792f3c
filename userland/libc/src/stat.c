// A file's type and size, out of Linux's statx.
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#define STATX_TYPE_MODE_INODE_AND_SIZE 0x303

struct statx {
    uint32_t mask, block_size;
    uint64_t attributes;
    uint32_t links, user, group;
    uint16_t mode;
    uint64_t inode, size;
    uint64_t rest[26];
};

static int describe(int fd, const char *path, int flags, struct stat *result) {
    struct statx answer;
    if (syscall(SYS_statx, fd, path, flags, STATX_TYPE_MODE_INODE_AND_SIZE, &answer) < 0) return -1;
    result->st_mode = answer.mode;
    result->st_size = answer.size;
    result->st_blksize = answer.block_size;
    result->st_ino = answer.inode;
    return 0;
}

int stat(const char *path, struct stat *result) { return describe(AT_FDCWD, path, 0, result); }
int lstat(const char *path, struct stat *result) { return stat(path, result); }
int fstat(int fd, struct stat *result) { return describe(fd, "", AT_EMPTY_PATH, result); }

// There are no permissions, so a file that exists may be used in any way.
int access(const char *path, int mode) {
    struct stat ignored;
    (void)mode;
    return stat(path, &ignored);
}

mode_t umask(mode_t mask) {
    static mode_t present = 022;
    mode_t old = present;
    present = mask & 0777;
    return old;
}
