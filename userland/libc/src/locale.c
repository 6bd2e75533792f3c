// Choosing a locale.
#include <locale.h>
#include <string.h>

char *setlocale(int category, const char *name) {
    (void)category;
    return !name || !*name || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0 ? "C" : NULL;
}
