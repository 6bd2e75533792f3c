// BSD's short ways to report an error.
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void print_own_name(void) {
    char name[16];
    int fd = open("/proc/self/comm", O_RDONLY), length = read(fd, name, sizeof name);
    close(fd);
    if (length > 0) fprintf(stderr, "%.*s: ", length - 1, name);
}

static void report(const char *cause, const char *format, va_list arguments) {
    print_own_name();
    if (format) vfprintf(stderr, format, arguments);
    fprintf(stderr, "%s%s\n", format && *cause ? ": " : "", cause);
}

#define REPORT(cause)                 \
    va_list arguments;                \
    va_start(arguments, format);      \
    report(cause, format, arguments); \
    va_end(arguments)

void warn(const char *format, ...) { REPORT(strerror(errno)); }
void warnx(const char *format, ...) { REPORT(""); }

void err(int status, const char *format, ...) {
    REPORT(strerror(errno));
    exit(status);
}

void errx(int status, const char *format, ...) {
    REPORT("");
    exit(status);
}
