// Folders, which pagelab lacks. This is here for the files that only include it.
#ifndef _DIRENT_H
#define _DIRENT_H

#include <internal/absent.h>
#include <sys/types.h>

#define DT_DIR 4
#define DT_REG 8

typedef struct __folder DIR;

struct dirent {
    ino_t d_ino;
    unsigned char d_type;
    char d_name[256];
};

DIR *opendir(const char *path) __NO_FOLDERS;
struct dirent *readdir(DIR *folder) __NO_FOLDERS;
void rewinddir(DIR *folder) __NO_FOLDERS;
int closedir(DIR *folder) __NO_FOLDERS;

#endif
