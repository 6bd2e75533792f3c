// Short command-line options. As POSIX says, they end at the first argument that is not one.
#include <getopt.h>
#include <stdio.h>
#include <string.h>

char *optarg;
int optind = 1, opterr = 1, optopt;

static int complain(const char *program, const char *options, const char *problem) {
    if (opterr && *options != ':') fprintf(stderr, "%s: %s -- '%c'\n", program, problem, optopt);
    return '?';
}

int getopt(int argc, char *const argv[], const char *options) {
    static int position; // within a group such as -abc
    if (*options == '+') options++;
    optarg = NULL;
    if (position == 0) {
        if (optind >= argc || argv[optind][0] != '-' || argv[optind][1] == '\0') return -1;
        if (strcmp(argv[optind], "--") == 0) {
            optind++;
            return -1;
        }
    }
    char *letter = &argv[optind][++position];
    const char *known = *letter == ':' ? NULL : strchr(options, *letter);
    int takes_value = known && known[1] == ':';
    optopt = *letter;
    if (takes_value || letter[1] == '\0') {
        optind++;
        position = 0;
    }
    if (!known) return complain(argv[0], options, "invalid option");
    if (!takes_value) return optopt;

    if (letter[1] != '\0') optarg = letter + 1;
    else if (known[2] == ':') optarg = NULL;
    else if (optind < argc) optarg = argv[optind++];
    else return *options == ':' ? ':' : complain(argv[0], options, "option requires an argument");
    return optopt;
}
