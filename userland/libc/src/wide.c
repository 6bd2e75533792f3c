// Strings of wide characters.
#include <string.h>
#include <wchar.h>

size_t wcslen(const wchar_t *text) {
    size_t length = 0;
    while (text[length]) length++;
    return length;
}

int wcscmp(const wchar_t *left, const wchar_t *right) {
    while (*left && *left == *right) left++, right++;
    return (*left > *right) - (*left < *right);
}

wchar_t *wcscpy(wchar_t *to, const wchar_t *from) { return memcpy(to, from, (wcslen(from) + 1) * sizeof *to); }
