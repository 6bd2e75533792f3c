# int __add_unless_negative(volatile int *word, int change): in one step. Returns 0 if it has left the word alone.

    .text
    .globl __add_unless_negative
    .type __add_unless_negative, @function
__add_unless_negative:
    lr.w t0, (a0)
    add t0, t0, a1
    bltz t0, 1f
    sc.w t1, t0, (a0)
    bnez t1, __add_unless_negative
    li a0, 1
    ret
1:  li a0, 0
    ret
    .size __add_unless_negative, . - __add_unless_negative
