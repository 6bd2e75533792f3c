// Jumps out of nested calls.
#ifndef _SETJMP_H
#define _SETJMP_H

// ra, sp and s0 to s11.
typedef long jmp_buf[14];

#ifndef __PAGELAB_CC__
__attribute__((returns_twice))
#endif
int setjmp(jmp_buf place);
_Noreturn void longjmp(jmp_buf place, int value);

#endif
