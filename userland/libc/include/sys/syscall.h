// The numbers of the kernel's calls, which are those of Linux on RV32.
#ifndef _SYS_SYSCALL_H
#define _SYS_SYSCALL_H

#define SYS_dup 23
#define SYS_dup3 24
#define SYS_ioctl 29
#define SYS_unlinkat 35
#define SYS_ftruncate 46
#define SYS_openat 56
#define SYS_close 57
#define SYS_pipe2 59
#define SYS_llseek 62
#define SYS_read 63
#define SYS_write 64
#define SYS_exit 93
#define SYS_exit_group 94
#define SYS_waitid 95
#define SYS_sched_yield 124
#define SYS_kill 129
#define SYS_setpriority 140
#define SYS_getpriority 141
#define SYS_getrusage 165
#define SYS_getpid 172
#define SYS_getppid 173
#define SYS_gettid 178
#define SYS_sysinfo 179
#define SYS_brk 214
#define SYS_munmap 215
#define SYS_clone 220
#define SYS_execve 221
#define SYS_mmap2 222
#define SYS_mprotect 226
#define SYS_msync 227
#define SYS_mlock 228
#define SYS_munlock 229
#define SYS_mincore 232
#define SYS_madvise 233
#define SYS_riscv_flush_icache 259
#define SYS_statx 291
#define SYS_clock_gettime64 403
#define SYS_clock_nanosleep 407

#endif
