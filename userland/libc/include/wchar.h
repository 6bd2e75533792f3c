// Strings of wide characters, which hold Unicode's code points. There is no wide input or output.
#ifndef _WCHAR_H
#define _WCHAR_H

#include <stddef.h>
#include <stdint.h>

typedef unsigned int wint_t;
#define WEOF 0xffffffffU

size_t wcslen(const wchar_t *text);
int wcscmp(const wchar_t *left, const wchar_t *right);
wchar_t *wcscpy(wchar_t *to, const wchar_t *from);

#endif
