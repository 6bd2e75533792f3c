/* For the programs that map a file. */
#include <fcntl.h>
#include "lab.h"

static inline int new_file(int count) {
  int fd = open("data", O_RDWR | O_CREAT | O_TRUNC, 0600);
  require(fd >= 0 && ftruncate(fd, count * PAGE) == 0, "making the file");
  return fd;
}

/* `sharing` is MAP_PRIVATE or MAP_SHARED. */
static inline Page *map_file(int fd, int first, int count, int sharing) {
  void *pages = mmap(0, count * PAGE, PROT_READ | PROT_WRITE, sharing, fd, first * PAGE);
  require(pages != MAP_FAILED, "mmap");
  return pages;
}

/* Changes the first word of each page, with write. */
static inline void write_pages(int fd, int count) {
  for (int i = 0; i < count; i++) lseek(fd, i * PAGE, SEEK_SET), send_word(fd, next_random());
}

/* Sums the first word of each page, with read. */
static inline unsigned read_pages(int fd, int count) {
  unsigned sum = 0;
  for (int i = 0; i < count; i++) lseek(fd, i * PAGE, SEEK_SET), sum = sum * 31 + receive_word(fd);
  return sum;
}
