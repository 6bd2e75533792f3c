# long syscall(long number, ...): the one door to the kernel, which answers -4095 to -1 for an error.

    .text
    .globl syscall
    .type syscall, @function
syscall:
    mv a7, a0
    mv a0, a1
    mv a1, a2
    mv a2, a3
    mv a3, a4
    mv a4, a5
    mv a5, a6
    ecall
    li t0, -4095
    bltu a0, t0, 1f
    neg a0, a0
    lui t0, %hi(errno)
    sw a0, %lo(errno)(t0)
    li a0, -1
1:  ret
    .size syscall, . - syscall

    .bss
    .balign 4
    .globl errno
    .type errno, @object
errno:
    .zero 4
    .size errno, 4
