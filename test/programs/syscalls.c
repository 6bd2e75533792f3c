/* syscalls: the results and errors of system calls, one to a line. Linux must print the same. */
#include "guest.h"

enum {
  DUP = 23, DUP3 = 24, UNLINKAT = 35, FTRUNCATE = 46, OPENAT = 56, PIPE2 = 59, LLSEEK = 62, WAITID = 95, KILL = 129,
  SETPRIORITY = 140, GETPRIORITY = 141, GETRUSAGE = 165, GETPID = 172, GETPPID = 173, EXECVE = 221, MMAP = 222,
  MSYNC = 227, MLOCK = 228, MUNLOCK = 229, MINCORE = 232, MADVISE = 233, FLUSH = 259, GETTIME = 403, SLEEP = 407,
};
enum { HERE = -100, RDONLY = 0, WRONLY = 1, RDWR = 2, CREAT = 0100, EXCL = 0200, TRUNC = 01000, APPEND = 02000 };
enum { NONBLOCK = 04000, CLOEXEC = 02000000, RW = PROT_READ | PROT_WRITE, BAD = 16 };

static char buffer[3 * PAGE];

static void show(const char *label, long result) { report(label, result < 0 ? 1000000 - result : result); }
static long open(const char *name, int flags) { return syscall6(OPENAT, HERE, (long)name, flags, 0755, 0, 0); }
static long truncate(int fd, long size) { return syscall3(FTRUNCATE, fd, size, size < 0 ? -1 : 0); }
static char *map(int fd, u32 size, int prot, int flags, int page) { return (char *)syscall6(MMAP, 0, size, prot, flags, fd, page); }
static long seek(int fd, long offset, int whence) {
  u32 result[2];
  long error = syscall6(LLSEEK, fd, offset < 0 ? -1 : 0, offset, (long)result, whence, 0);
  return error ? error : (long)result[0];
}
static int status_of_touch(volatile char *place, int writes) {
  long pid = fork();
  if (pid == 0) exit(writes ? (*place = 1, 0) : *place);
  return wait_for(pid);
}

static void files(void) {
  show("open missing", open("missing", RDONLY));
  show("open empty name", open("", RDWR | CREAT));
  show("open bad name", open((char *)BAD, RDONLY));
  int fd = open("f", RDWR | CREAT | EXCL), reader = open("./f", RDONLY), appender = open("f", WRONLY | APPEND);
  show("open again exclusively", open("f", RDWR | CREAT | EXCL));
  show("write", write(fd, "hello, world", 12));
  show("write nothing", write(fd, (void *)BAD, 0));
  show("write to a reader", write(reader, "x", 1));
  show("read from a writer", read(appender, buffer, 1));
  show("read into bad memory", read(reader, (void *)BAD, 4));
  show("read into code", read(reader, (void *)files, 4));
  show("read", read(reader, buffer, 100));
  show("read at the end", read(reader, buffer, 100));
  show("seek past the end", seek(fd, 2 * PAGE, 0));
  write(fd, "!", 1);
  write(appender, "?", 1);
  show("size", seek(reader, 0, 2));
  show("seek before the start", seek(fd, -1, 0));
  show("seek from nowhere", seek(fd, 0, 9));
  seek(reader, PAGE, 0), buffer[0] = 1, read(reader, buffer, 1);
  show("a hole reads as", buffer[0]);
  show("truncate a reader", truncate(reader, 0));
  show("truncate below zero", truncate(fd, -1));
  truncate(fd, 5), truncate(fd, 12), seek(reader, 4, 0), read(reader, buffer, 4);
  show("cut and regrown", *(u32 *)buffer);
  int twin = syscall3(DUP, reader, 0, 0);
  show("dup shares the offset", seek(twin, 0, 1));
  show("dup3 onto itself", syscall3(DUP3, fd, fd, 0));
  show("dup3 of nothing", syscall3(DUP3, 77, 78, 0));
  show("dup3", syscall3(DUP3, fd, 40, CLOEXEC));
  show("unlink", syscall3(UNLINKAT, HERE, "f", 0));
  show("unlink again", syscall3(UNLINKAT, HERE, "f", 0));
  show("read after unlink", read(twin, buffer, 100));
  show("close", close(40));
  show("close again", close(40));
  show("close a negative", close(-1));
}

static void mapped_files(void) {
  int fd = open("g", RDWR | CREAT | TRUNC), reader = open("g", RDONLY);
  truncate(fd, PAGE + 10);
  char *shared = map(fd, 3 * PAGE, RW, MAP_SHARED, 0), *private = map(reader, 2 * PAGE, RW, MAP_PRIVATE, 0);
  shared[1] = 7, read(reader, buffer, 2);
  show("read sees a store", buffer[1]);
  write(fd, "A", 1);
  show("a load sees write", shared[0]);
  show("and so does a private one", private[0]);
  private[0] = 'B';
  show("a private store stays private", shared[0]);
  shared[PAGE + 2] = 9;
  show("at an offset", map(reader, PAGE, PROT_READ, MAP_SHARED, 1)[2]);
  show("after the end, in the last page", status_of_touch(shared + PAGE + 100, 0));
  show("beyond the last page", status_of_touch(shared + 2 * PAGE, 0));
  show("share a reader for writing", (long)map(reader, PAGE, RW, MAP_SHARED, 0));
  show("or make it writable later", mprotect(map(reader, PAGE, PROT_READ, MAP_SHARED, 0), PAGE, RW));
  show("map a writer", (long)map(open("g", WRONLY), PAGE, PROT_READ, MAP_PRIVATE, 0));
  show("map nothing", (long)map(99, PAGE, PROT_READ, MAP_PRIVATE, 0));
  show("msync", syscall3(MSYNC, shared, 2 * PAGE, 4));
  show("msync both ways", syscall3(MSYNC, shared, PAGE, 5));
  show("msync unaligned", syscall3(MSYNC, shared + 1, PAGE, 4));
  truncate(fd, 10);
  show("a page that was cut off", status_of_touch(shared + PAGE, 0));
  syscall3(UNLINKAT, HERE, "g", 0);
}

static void memory(void) {
  char *area = pages(8, MAP_PRIVATE), *start = brk(0), resident[4];
  show("mmap no bytes", (long)mmap(0, 0, RW, MAP_PRIVATE));
  show("mmap neither shared nor private", (long)mmap(0, PAGE, RW, 0));
  show("mmap fixed unaligned", (long)mmap(area + 1, PAGE, RW, MAP_PRIVATE | MAP_FIXED));
  show("mmap too much", (long)mmap(0, 0xfff00000, RW, MAP_PRIVATE));
  area[0] = area[PAGE] = 5;
  mmap(area, PAGE, RW, MAP_PRIVATE | MAP_FIXED);
  show("fixed replaces", area[0]);
  show("munmap no bytes", munmap(area, 0));
  show("munmap", munmap(area + 4 * PAGE, 1));
  show("munmap again", munmap(area + 4 * PAGE, PAGE));
  show("mprotect unaligned", mprotect(area + 1, PAGE, PROT_READ));
  mprotect(area + PAGE, PAGE, PROT_NONE);
  show("read with no rights", status_of_touch(area + PAGE, 0));
  mprotect(area + PAGE, PAGE, PROT_WRITE);
  show("rights back, contents kept", status_of_touch(area + PAGE, 0));
  mprotect(area + PAGE, PAGE, RW), area[PAGE]++;
  show("mincore", syscall3(MINCORE, area + PAGE, 2 * PAGE, resident));
  show("touched and untouched", 10 * resident[0] + resident[1]);
  show("madvise", syscall3(MADVISE, area + PAGE, PAGE, 4));
  show("not needed reads as", area[PAGE]);
  show("madvise unaligned", syscall3(MADVISE, area + 1, PAGE, 4));
  show("mlock", syscall3(MLOCK, area + 10, PAGE, 0));
  show("munlock", syscall3(MUNLOCK, area, 2 * PAGE, 0));
  show("write across a hole", write(1, area + 4 * PAGE - 2, 4));
  show("brk grows", brk(start + 3 * PAGE) - start);
  start[2 * PAGE] = 1, brk(start), brk(start + 3 * PAGE);
  show("and comes back as zeros", start[2 * PAGE]);
  show("brk too low", brk((void *)PAGE) - start);

  u32 *code = mmap(0, PAGE, RW | PROT_EXEC, MAP_PRIVATE);
  for (u32 value = 1; value <= 2; value++) {
    code[0] = 0x00000513 | value << 20, code[1] = 0x00008067; /* li a0, value; ret */
    syscall3(FLUSH, code, code + 2, 0);
    show("rewritten code returns", ((int (*)(void))code)());
  }
}

static void pipes(void) {
  int ends[2];
  show("pipe to bad memory", syscall3(PIPE2, BAD, 0, 0));
  show("pipe with bad flags", syscall3(PIPE2, ends, 1, 0));
  syscall3(PIPE2, ends, NONBLOCK, 0);
  show("read an empty pipe", read(ends[0], buffer, 1));
  show("seek a pipe", seek(ends[0], 0, 0));
  show("map a pipe", (long)map(ends[0], PAGE, PROT_READ, MAP_PRIVATE, 0));
  u32 held = 0;
  while (write(ends[1], buffer, PAGE) > 0) held += PAGE;
  show("a pipe holds", held);
  close(ends[0]);
  long pid = fork();
  if (pid == 0) exit(write(ends[1], "x", 1));
  show("write with no reader", wait_for(pid));
}

static void processes(void) {
  int info[32], ends[2];
  long self = syscall3(GETPID, 0, 0, 0), pid = fork();
  if (pid == 0) exit(256 + (syscall3(GETPPID, 0, 0, 0) == self));
  show("knows its parent", wait_for(pid));
  show("wait with no children", syscall6(WAITID, 0, 0, (long)info, 4, 0, 0));
  pipe(ends);
  if ((pid = fork()) == 0) exit(read(ends[0], buffer, 1));
  show("wait for nothing", syscall6(WAITID, 0, 0, (long)info, 0, 0, 0));
  show("wait without hanging", syscall6(WAITID, 0, 0, (long)info, 5, 0, 0));
  show("signal 0", syscall3(KILL, pid, 0, 0));
  show("signal 99", syscall3(KILL, pid, 99, 0));
  syscall3(KILL, pid, 19, 0);
  syscall6(WAITID, 1, pid, (long)info, 2, 0, 0);
  show("stopped", 100 * info[2] + info[5]);
  syscall3(KILL, pid, 9, 0);
  show("killed", wait_for(pid));
  show("signal a reaped child", syscall3(KILL, pid, 0, 0));
  show("exec missing", syscall3(EXECVE, "missing", 0, 0));
  int fd = open("junk", WRONLY | CREAT);
  write(fd, "not a program\n", 14), close(fd);
  char *argv[] = {"junk", 0};
  show("exec junk", syscall3(EXECVE, "junk", argv, argv + 1));
  show("exec with bad arguments", syscall3(EXECVE, "junk", BAD, 0));
  syscall3(UNLINKAT, HERE, "junk", 0);
  show("setpriority", syscall3(SETPRIORITY, 0, 0, 99));
  show("getpriority", syscall3(GETPRIORITY, 0, 0, 0));
  show("setpriority of what", syscall3(SETPRIORITY, 7, 0, 0));
  show("getrusage of whom", syscall3(GETRUSAGE, 5, info, 0));
  show("getrusage to bad memory", syscall3(GETRUSAGE, 0, BAD, 0));
}

static void clocks(void) {
  u32 before[4], after[4], pause[4] = {0, 0, 20000000, 0}, too_long[4] = {0, 0, 1000000000, 0};
  syscall3(GETTIME, 1, before, 0);
  show("sleep", syscall6(SLEEP, 1, 0, (long)pause, 0, 0, 0));
  syscall3(GETTIME, 1, after, 0);
  show("slept long enough", (after[0] - before[0]) * 1000000000 + after[2] - before[2] >= pause[2]);
  show("sleep a bad time", syscall6(SLEEP, 1, 0, (long)too_long, 0, 0, 0));
  show("no such clock", syscall3(GETTIME, 99, after, 0));
}

/* qemu-riscv32 gets these wrong, as it reserves all of the guest's addresses. Linux's manual pages give the answers. */
static void holes(void) {
  char *area = pages(8, MAP_PRIVATE), resident[1];
  munmap(area + 4 * PAGE, PAGE);
  show("mprotect a hole", mprotect(area + 4 * PAGE, PAGE, PROT_READ));
  show("mprotect no bytes", mprotect(area, 0, PROT_NONE));
  show("mincore of a hole", syscall3(MINCORE, area + 4 * PAGE, PAGE, resident));
}

int main(int argc, char **argv) {
  if (argc > 1) holes();
  else files(), mapped_files(), memory(), pipes(), processes(), clocks();
  return 0;
}
