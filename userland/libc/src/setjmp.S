// setjmp saves the registers that a call must preserve; longjmp loads them, and so returns from setjmp once more.
// Floating registers are among them only under gcc's -mabi=ilp32f and -mabi=ilp32d.

    .macro each_register word, single, double
    .set .Loffset, 0
    .irp register, ra, sp, s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11
    \word \register, .Loffset(a0)
    .set .Loffset, .Loffset + 4
    .endr
#ifndef __riscv_float_abi_soft
    .irp register, fs0, fs1, fs2, fs3, fs4, fs5, fs6, fs7, fs8, fs9, fs10, fs11
#ifdef __riscv_float_abi_single
    \single \register, .Loffset(a0)
#else
    \double \register, .Loffset(a0)
#endif
    .set .Loffset, .Loffset + 8
    .endr
#endif
    .endm

    .text
    .globl setjmp
    .type setjmp, @function
setjmp:
    each_register sw, fsw, fsd
    li a0, 0
    ret
    .size setjmp, . - setjmp

    .globl longjmp
    .type longjmp, @function
longjmp:
    each_register lw, flw, fld
    seqz a0, a1     // a value of 0 becomes 1
    add a0, a0, a1
    ret
    .size longjmp, . - longjmp
