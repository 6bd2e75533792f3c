// Copying, filling and comparing memory, a word at a time where the addresses allow it.
#include <stdint.h>
#include <string.h>

#ifdef __PAGELAB_CC__
typedef uint32_t word;
#else
typedef uint32_t __attribute__((may_alias)) word;
// Or gcc may turn these loops into calls to the very functions that hold them.
#pragma GCC optimize("no-tree-loop-distribute-patterns")
#endif

// It goes upwards, which memmove relies on.
void *memcpy(void *to, const void *from, size_t size) {
    char *target = to, *end = target + size;
    const char *source = from;
    if (((uintptr_t)target | (uintptr_t)source) % sizeof(word) == 0) {
        char *words_end = end - size % sizeof(word);
        for (; target != words_end; target += sizeof(word), source += sizeof(word))
            *(word *)target = *(const word *)source;
    }
    while (target != end) *target++ = *source++;
    return to;
}

void *memmove(void *to, const void *from, size_t size) {
    if ((uintptr_t)to - (uintptr_t)from >= size) return memcpy(to, from, size);
    while (size-- > 0) ((char *)to)[size] = ((const char *)from)[size];
    return to;
}

void *memset(void *to, int byte, size_t size) {
    char *target = to, *end = target + size;
    word pattern = (unsigned char)byte * 0x01010101u;
    while (target != end && (uintptr_t)target % sizeof(word) != 0) *target++ = byte;
    char *words_end = end - (size_t)(end - target) % sizeof(word);
    for (; target != words_end; target += sizeof(word)) *(word *)target = pattern;
    while (target != end) *target++ = byte;
    return to;
}

int memcmp(const void *left, const void *right, size_t size) {
    for (const unsigned char *a = left, *b = right; size > 0; size--, a++, b++)
        if (*a != *b) return *a - *b;
    return 0;
}

void *memchr(const void *bytes, int byte, size_t size) {
    for (const unsigned char *at = bytes; size > 0; size--, at++)
        if (*at == (unsigned char)byte) return (void *)at;
    return NULL;
}
