# Where every program begins. The kernel leaves argc, then the argv and environment arrays, on the stack.

    .text
    .globl _start
    .type _start, @function
_start:
    # GNU's linker reaches small data through gp, and must not do so for gp's own value.
    .weak __global_pointer$
    .option push
    .option norelax
    lui gp, %hi(__global_pointer$)
    addi gp, gp, %lo(__global_pointer$)
    .option pop

    lw a0, 0(sp)
    addi a1, sp, 4
    slli a2, a0, 2
    add a2, a2, a1
    addi a2, a2, 4
    lui t0, %hi(environ)
    sw a2, %lo(environ)(t0)
    call main
    call exit
    .size _start, . - _start

    .bss
    .balign 4
    .globl environ
    .type environ, @object
environ:
    .zero 4
    .size environ, 4
