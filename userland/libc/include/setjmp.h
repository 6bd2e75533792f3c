// Jumps out of nested calls, and out of signal handlers.
#ifndef _SETJMP_H
#define _SETJMP_H

typedef struct __jump {
    long __registers[14]; // ra, sp and s0 to s11
#ifndef __riscv_float_abi_soft
    long long __float_registers[12];
#endif
    unsigned long __mask[2];
    int __keeps_mask;
} jmp_buf[1], sigjmp_buf[1];

__attribute__((returns_twice)) int setjmp(jmp_buf place);
_Noreturn void longjmp(jmp_buf place, int value);
#define _setjmp setjmp
#define _longjmp longjmp

struct __jump *__note_mask(sigjmp_buf place, int keeps_mask);
#define sigsetjmp(place, keeps_mask) setjmp(__note_mask(place, keeps_mask))
_Noreturn void siglongjmp(sigjmp_buf place, int value);

#endif
