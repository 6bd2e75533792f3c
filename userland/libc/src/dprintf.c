// The printf functions that write to a descriptor.
#include <internal/stream.h>

int vdprintf(int fd, const char *format, va_list arguments) {
    unsigned char buffer[128];
    FILE stream = {.fd = fd, .buffering = _IONBF, .buffer = buffer, .capacity = sizeof buffer, .writable = true};
    return vfprintf(&stream, format, arguments);
}

int dprintf(int fd, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vdprintf(fd, format, arguments);
    va_end(arguments);
    return count;
}
