# Where every program begins. The kernel leaves argc, then the argv and environment arrays, on the stack.

    .text
# This comes right after the program's own code. Assembly that runs off its end stops here, and does not start again.
    .type past_the_end_of_the_program, @function
past_the_end_of_the_program:
    .word 0
    .size past_the_end_of_the_program, 4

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

    lw s0, 0(sp)
    slli s1, s0, 2
    add s1, s1, sp
    addi s1, s1, 8
    lui t0, %hi(environ)
    sw s1, %lo(environ)(t0)

    # The constructors, if there are any.
    lui s2, %hi(__init_array_start)
    addi s2, s2, %lo(__init_array_start)
    lui s3, %hi(__init_array_end)
    addi s3, s3, %lo(__init_array_end)
1:  beq s2, s3, 2f
    lw t1, 0(s2)
    jalr t1
    addi s2, s2, 4
    j 1b

2:  mv a0, s0
    addi a1, sp, 4
    mv a2, s1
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
