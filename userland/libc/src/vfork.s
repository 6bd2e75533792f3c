# The child of vfork runs on its parent's stack, and would overwrite whatever this function kept there. So it keeps nothing.

    .text
    .globl vfork
    .type vfork, @function
vfork:
    li a0, 220      # clone
    li a1, 0x4111   # CLONE_VM | CLONE_VFORK | SIGCHLD
    li a2, 0
    tail syscall
    .size vfork, . - vfork
