// For the built-in compiler: those of gcc's built-in functions that it does not know itself. A program that mentions
// any of them gets this header without asking.
#ifndef _INTERNAL_BUILTINS_H
#define _INTERNAL_BUILTINS_H

#include <internal/classify.h>

#define __SAME(type, name, ...) type __builtin_##name(__VA_ARGS__) __asm__(#name);
__SAME(_Noreturn void, abort, void)
__SAME(_Noreturn void, exit, int)
__SAME(void *, malloc, unsigned)
__SAME(void *, calloc, unsigned, unsigned)
__SAME(void *, realloc, void *, unsigned)
__SAME(void, free, void *)
__SAME(int, abs, int)
__SAME(long, labs, long)
__SAME(long long, llabs, long long)
__SAME(void *, memcpy, void *, const void *, unsigned)
__SAME(void *, memmove, void *, const void *, unsigned)
__SAME(void *, memset, void *, int, unsigned)
__SAME(void *, memchr, const void *, int, unsigned)
__SAME(int, memcmp, const void *, const void *, unsigned)
__SAME(unsigned, strlen, const char *)
__SAME(int, strcmp, const char *, const char *)
__SAME(int, strncmp, const char *, const char *, unsigned)
__SAME(char *, strcpy, char *, const char *)
__SAME(char *, strncpy, char *, const char *, unsigned)
__SAME(char *, strcat, char *, const char *)
__SAME(char *, strchr, const char *, int)
__SAME(int, printf, const char *, ...)
__SAME(int, sprintf, char *, const char *, ...)
__SAME(int, snprintf, char *, unsigned, const char *, ...)
__SAME(int, puts, const char *)
__SAME(int, putchar, int)
__SAME(double, fabs, double)
__SAME(float, fabsf, float)
__SAME(double, sqrt, double)
__SAME(float, sqrtf, float)
__SAME(double, pow, double, double)
__SAME(double, copysign, double, double)
__SAME(float, copysignf, float, float)

// Under libgcc's names.
#define __BITS(name)                                          \
    int __builtin_##name(unsigned) __asm__("__" #name "si2"); \
    int __builtin_##name##l(unsigned long) __asm__("__" #name "si2"); \
    int __builtin_##name##ll(unsigned long long) __asm__("__" #name "di2");
__BITS(clz) __BITS(ctz) __BITS(ffs) __BITS(popcount) __BITS(parity)
unsigned __builtin_bswap32(unsigned) __asm__("__bswapsi2");
unsigned long long __builtin_bswap64(unsigned long long) __asm__("__bswapdi2");
#define __builtin_bswap16(x) ((unsigned short)(__builtin_bswap32(x) >> 16))

// The machine has no instruction that fetches ahead, and no page is touched.
#define __builtin_prefetch(address, ...) ((void)(address))
#define __builtin_assume_aligned(address, ...) ((void *)(address))
#define __builtin___clear_cache(start, end) ({ (void)(start), (void)(end); __asm__ volatile("fence.i"); })

#endif
