// A terminal's settings, which pagelab's console lacks. This is here for the files that only include it.
#ifndef _TERMIOS_H
#define _TERMIOS_H

#include <internal/absent.h>

#define ICANON 2
#define ECHO 8
#define TCSANOW 0
#define TCSAFLUSH 2

typedef unsigned tcflag_t;

struct termios {
    tcflag_t c_iflag, c_oflag, c_cflag, c_lflag;
    unsigned char c_line, c_cc[32];
};

int tcgetattr(int, struct termios *) __NO_TERMINAL;
int tcsetattr(int, int, const struct termios *) __NO_TERMINAL;

#endif
