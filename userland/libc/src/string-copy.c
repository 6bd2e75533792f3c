// Copying and joining strings.
#include <stdint.h>
#include <string.h>

char *stpcpy(char *to, const char *from) {
    while ((*to = *from++)) to++;
    return to;
}

char *strcpy(char *to, const char *from) {
    stpcpy(to, from);
    return to;
}

char *strncpy(char *to, const char *from, size_t size) {
    size_t length = strnlen(from, size);
    memset(to + length, 0, size - length);
    return memcpy(to, from, length);
}

char *strncat(char *to, const char *from, size_t limit) {
    char *end = to + strlen(to);
    while (limit-- > 0 && *from) *end++ = *from++;
    *end = '\0';
    return to;
}

char *strcat(char *to, const char *from) { return strncat(to, from, SIZE_MAX); }
void bzero(void *to, size_t size) { memset(to, 0, size); }
void bcopy(const void *from, void *to, size_t size) { memmove(to, from, size); }
