// The registers through signal frames, fork and exec. It is for RISC-V alone, and QEMU must print the same.
#include "common.h"

static void set_floats(long value, int fcsr) { __asm__ volatile("fcvt.d.w f0, %0\n fcvt.d.w f31, %0\n fscsr %1" : : "r"(value), "r"(fcsr)); }

// Nothing between the two uses floating point.
static void show_floats(const char *when) {
    long first, last, fcsr;
    __asm__ volatile("frcsr %2\n fcvt.w.d %0, f0\n fcvt.w.d %1, f31" : "=r"(first), "=r"(last), "=r"(fcsr));
    printf("%s: %ld %ld, fcsr %#lx\n", when, first, last, fcsr);
}

static void clobber(int number, siginfo_t *info, void *context) { set_floats(-1, 0x1f); }

static void rewrite(int number, siginfo_t *info, void *context) {
    ((ucontext_t *)context)->uc_mcontext.__fpregs[31] = 0x4045000000000000; // 42.0
}

static void skip(int number, siginfo_t *info, void *context) {
    unsigned long *registers = ((ucontext_t *)context)->uc_mcontext.__gregs;
    printf("signal %d, code %d, at the pc %d, frame aligned %d, context at %d\n", number, info->si_code,
           (unsigned long)info->si_addr == registers[REG_PC], (long)info % 16 == 0, (int)((char *)context - (char *)info));
    registers[REG_PC] += 4;
    registers[5] += 100;
}

#define T0_AFTER(instruction) __asm__ volatile("li t0, 5\n" instruction "\n mv %0, t0" : "=r"(t0) : : "t0", "memory"); VALUE("t0", t0)

int main(int argc, char **argv) {
    if (argc > 1) return show_floats("after exec"), 0;
    handle(SIGUSR1, clobber, 0), handle(SIGUSR2, rewrite, 0);
    raise(SIGUSR1), show_floats("first used in a handler");
    set_floats(7, 0x41), raise(SIGUSR1), show_floats("after a handler");
    raise(SIGUSR2), show_floats("changed in the frame");
    IN_CHILD("child", show_floats("after fork"); set_floats(8, 0));
    show_floats("in the parent");

    long t0;
    handle(SIGILL, skip, 0), handle(SIGTRAP, skip, 0), handle(SIGSEGV, skip, 0);
    T0_AFTER(".word 0xffffffff");
    T0_AFTER(".word 0x00100073");
    T0_AFTER(".word 0x00002283"); // lw t0, 0(zero)
    VALUE("size of a context", sizeof(ucontext_t));
    fflush(stdout);
    if (!getenv("UNDER_QEMU")) execl(argv[0], argv[0], "again", NULL);
}
