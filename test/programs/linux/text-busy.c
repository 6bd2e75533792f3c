// A running program cannot be opened for writing.
#include "common.h"

int main(int argc, char **argv) {
    (void)argc;
    SHOW("open", open(argv[0], O_WRONLY | O_TRUNC));
}
