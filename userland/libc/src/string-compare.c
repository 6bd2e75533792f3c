// Comparing strings.
#include <ctype.h>
#include <stdint.h>
#include <string.h>

int strncmp(const char *left, const char *right, size_t limit) {
    for (; limit > 0; limit--, left++, right++)
        if (*left != *right || !*left) return (unsigned char)*left - (unsigned char)*right;
    return 0;
}

int strncasecmp(const char *left, const char *right, size_t limit) {
    for (; limit > 0; limit--, left++, right++) {
        int difference = tolower((unsigned char)*left) - tolower((unsigned char)*right);
        if (difference != 0 || !*left) return difference;
    }
    return 0;
}

int strcmp(const char *left, const char *right) { return strncmp(left, right, SIZE_MAX); }
int strcoll(const char *left, const char *right) { return strcmp(left, right); }
int strcasecmp(const char *left, const char *right) { return strncasecmp(left, right, SIZE_MAX); }
