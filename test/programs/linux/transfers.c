// pread, readv, fcntl, the devices, and what a transfer that fails half way leaves behind.
#include "common.h"

int main(int argc, char **argv) {
    int fd = scratch_file(), ends[2];
    char one[4] = "", two[8] = "";
    struct iovec out[] = {{"abc", 3}, {0, 0}, {"defgh", 5}}, in[] = {{one, 3}, {two, 7}};
    VALUE("writev", writev(fd, out, 3)), VALUE("pwrite", pwrite(fd, "X", 1, 1)), VALUE("offset", lseek(fd, 0, SEEK_CUR));
    lseek(fd, 0, SEEK_SET), VALUE("readv", readv(fd, in, 2)), printf("%s %s\n", one, two);
    SHOW("readv of too many", readv(fd, in, 1025)), SHOW("pread before the start", pread(fd, one, 1, -1));
    VALUE("pread past the end", pread(fd, one, 1, 99)), SHOW("fsync", fsync(fd));
    VALUE("next data", lseek(fd, 2, 3)), VALUE("next hole", lseek(fd, 2, 4));

    pipe(ends);
    SHOW("pread of a pipe", pread(ends[0], one, 1, 0)), SHOW("fsync of a pipe", fsync(ends[1]));
    fcntl(ends[0], F_SETFL, O_NONBLOCK), SHOW("an empty pipe", read(ends[0], one, 1));
    fcntl(fd, F_SETFL, O_APPEND), VALUE("flags", fcntl(fd, F_GETFL) & (O_ACCMODE | O_APPEND | O_CREAT));
    lseek(fd, 0, SEEK_SET), write(fd, "i", 1), VALUE("appended", lseek(fd, 0, SEEK_CUR)), fcntl(fd, F_SETFL, 0);
    VALUE("F_DUPFD", fcntl(fd, F_DUPFD_CLOEXEC, 50)), VALUE("F_GETFD", fcntl(50, F_GETFD));
    fcntl(50, F_SETFD, 0), VALUE("cleared", fcntl(50, F_GETFD)), SHOW("of nothing", fcntl(51, F_GETFD));

    int null = open("/dev/null", O_RDWR | O_CREAT | O_TRUNC, 0600), zero = open("/dev/zero", O_RDONLY);
    VALUE("write to null", write(null, "abc", 3)), VALUE("read null", read(null, one, 3)), VALUE("seek null", lseek(null, 5, SEEK_SET));
    VALUE("read zero", read(zero, one, 3) + one[0]), SHOW("map null", mmap(0, PAGE, PROT_READ, MAP_PRIVATE, null, 0));
    VALUE("map zero", *(char *)mmap(0, PAGE, RW, MAP_PRIVATE, zero, 0));
    SHOW("a process that is not", open("/proc/99999999/maps", O_RDONLY));

    char *last = (char *)mmap(0, 2 * PAGE, RW, MAP_SHARED, fd, 0) + PAGE - 4;
    int other = scratch_file();
    write(other, "0123456789", 10), lseek(other, 0, SEEK_SET);
    VALUE("read into the last four bytes", read(other, last, 10)), VALUE("offset", lseek(other, 0, SEEK_CUR));
    SHOW("write from beyond them", write(other, last + 4, 20)), VALUE("size", lseek(other, 0, SEEK_END));
    pwrite(fd, "z", 1, 2 * PAGE), pread(fd, one, 1, PAGE - 4), VALUE("what lay past the end, after a write beyond", one[0]);

    static char bytes[PAGE];
    int program = open(argv[0], O_RDONLY), copy = open("copy", O_WRONLY | O_CREAT, 0700);
    for (int count; (count = read(program, bytes, 100)) > 0 && lseek(copy, 0, SEEK_CUR) < 400;) write(copy, bytes, count);
    SHOW("exec of a file that is being written", execl("./copy", "copy", NULL));
    SHOW("truncate the running program", truncate(argv[0], 0));
}
