/* steps STEP...: carries out a workload, and checks every value against a plain model of memory.
 * A step is PROCESS:KIND:PAGES, such as a:store:3-5, or a:fork:b. Process a is the first, and page 0 is at 0x203f0000.
 * Each process takes its own steps in order. A step passes over the pages to which it does not apply. */
#include <fcntl.h>
#include <string.h>
#include "lab.h"

/* The window straddles two leaf page tables. Private mappings of the file get pages that nobody writes. */
#define PAGES ((Page *)0x203f0000)
enum { WINDOW = 40, PROCESSES = 6, SHARED_IN_FILE = 8, PRIVATE_IN_FILE = 4, READ_WRITE = PROT_READ | PROT_WRITE };
enum Source { UNMAPPED, PRIVATE, SHARED, FILE_SHARED, FILE_PRIVATE };

static struct {
  enum Source source;
  int rights;
  unsigned value;
} model[WINDOW];
/* Processes run side by side, so in a page that they share each keeps to a word of its own. */
static unsigned in_file[SHARED_IN_FILE];
static int self, children[PROCESSES];
static const char *step = "the end";

static int is_shared(int page) { return model[page].source == SHARED || model[page].source == FILE_SHARED; }
static volatile unsigned *word_of(int page) { return &PAGES[page].word[is_shared(page) ? WORDS - 1 - self : 0]; }
static int place_of(enum Source source, int page) {
  return source == FILE_SHARED ? page % SHARED_IN_FILE : SHARED_IN_FILE + page % PRIVATE_IN_FILE;
}
static unsigned *expected(int page) {
  return model[page].source == FILE_SHARED ? &in_file[page % SHARED_IN_FILE] : &model[page].value;
}
static unsigned first_value(int page) { return model[page].source == FILE_PRIVATE ? place_of(FILE_PRIVATE, page) : 0; }

static void expect(const char *what, int number, unsigned found, unsigned wanted) {
  if (found == wanted) return;
  printf("at %s, %s %d gave %u and not %u\n", step, what, number, found, wanted);
  exit(1);
}

static int file_at(int place, int word) {
  int fd = open("data", O_RDWR | O_CREAT, 0600);
  require(fd >= 0 && lseek(fd, place * PAGE + 4 * word, SEEK_SET) >= 0, "opening the file");
  return fd;
}

static void make_file(void) {
  for (int place = SHARED_IN_FILE; place < SHARED_IN_FILE + PRIVATE_IN_FILE; place++) {
    int fd = file_at(place, 0);
    send_word(fd, place);
    require(ftruncate(fd, (place + 1) * PAGE) == 0, "ftruncate");
    close(fd);
  }
}

static void map(int first, int count, enum Source source) {
  int fd = source >= FILE_SHARED ? file_at(0, 0) : -1;
  int flags = MAP_FIXED | (fd < 0 ? MAP_ANONYMOUS : 0) | (source == SHARED || source == FILE_SHARED ? MAP_SHARED : MAP_PRIVATE);
  for (int page = first, length = fd < 0 ? count : 1; page < first + count; page += length) {
    void *place = mmap(&PAGES[page], length * PAGE, READ_WRITE, flags, fd, fd < 0 ? 0 : place_of(source, page) * PAGE);
    require(place == &PAGES[page], "mmap");
  }
  for (int page = first; page < first + count; page++) {
    model[page].source = source;
    model[page].rights = READ_WRITE;
    model[page].value = first_value(page);
  }
  if (fd >= 0) close(fd);
}

static void protect(int first, int count, int rights) {
  for (int page = first, end; page < first + count; page = end + 1) {
    for (end = page; end < first + count && model[end].source != UNMAPPED; end++) model[end].rights = rights;
    require(end == page || mprotect(&PAGES[page], (end - page) * PAGE, rights) == 0, "mprotect");
  }
}

static void through_pipe(int page) {
  int ends[2];
  require(pipe(ends) == 0 && write(ends[1], (void *)word_of(page), 4) == 4, "writing from a page");
  expect("a write from page", page, receive_word(ends[0]), *expected(page));
  send_word(ends[1], *expected(page) = next_random());
  require(read(ends[0], (void *)word_of(page), 4) == 4, "reading into a page");
  close(ends[0]), close(ends[1]);
}

static void use_file(int page, int writes) {
  int place = page % SHARED_IN_FILE, fd = file_at(place, WORDS - 1 - self);
  if (writes) send_word(fd, in_file[place] = next_random());
  else expect("the file's page", place, receive_word(fd), in_file[place]);
  close(fd);
}

static void trespass(int page) {
  int child = start_child();
  if (child == 0) _exit(model[page].rights == PROT_READ ? (*word_of(page) = 0) : *word_of(page) * 0);
  expect("the status after a forbidden access to page", page, wait_for(child), 128 + 11);
}

/* The kind of the present step lies between its two colons. */
static int is(const char *kind) {
  const char *at = step + 2;
  while (*kind && *kind == *at) kind++, at++;
  return !*kind && *at == ':';
}

static void on_pages(int first, int count) {
#define EACH_PAGE(condition) for (int page = first; page < first + count; page++) if (condition)
#define IS_WRITABLE (model[page].rights == READ_WRITE)
#define IS_MAPPED (model[page].source != UNMAPPED)
  if (is("store")) { EACH_PAGE(IS_WRITABLE) *word_of(page) = *expected(page) = next_random(); }
  else if (is("load")) { EACH_PAGE(model[page].rights) expect("page", page, *word_of(page), *expected(page)); }
  else if (is("map")) map(first, count, PRIVATE);
  else if (is("map-shared")) map(first, count, SHARED);
  else if (is("map-file")) map(first, count, FILE_SHARED);
  else if (is("map-file-private")) map(first, count, FILE_PRIVATE);
  else if (is("read-only")) protect(first, count, PROT_READ);
  else if (is("no-access")) protect(first, count, PROT_NONE);
  else if (is("read-write")) protect(first, count, READ_WRITE);
  else if (is("pipe")) { EACH_PAGE(IS_WRITABLE && page % 4 == first % 4) through_pipe(page); }
  else if (is("write-file") || is("read-file")) { EACH_PAGE(page % 4 == first % 4) use_file(page, is("write-file")); }
  else if (is("sync")) { EACH_PAGE(model[page].source == FILE_SHARED) msync(&PAGES[page], PAGE, MS_SYNC); }
  else if (is("page-out")) { EACH_PAGE(IS_MAPPED) madvise(&PAGES[page], PAGE, MADV_PAGEOUT); }
  else if (is("prefetch")) madvise(&PAGES[first], count * PAGE, MADV_WILLNEED);
  else if (is("lock")) mlock(&PAGES[first], count * PAGE);
  else if (is("unlock")) munlock(&PAGES[first], count * PAGE);
  else if (is("trespass")) { EACH_PAGE(!IS_WRITABLE && page % 4 == first % 4) trespass(page); }
  else if (is("discard")) {
    EACH_PAGE(IS_MAPPED && madvise(&PAGES[page], PAGE, MADV_DONTNEED) == 0 && !is_shared(page)) model[page].value = first_value(page);
  } else {
    require(is("unmap") && munmap(&PAGES[first], count * PAGE) == 0, step);
    memset(&model[first], 0, count * sizeof *model);
  }
}

static void become(int process) {
  self = process;
  memset(children, 0, sizeof children);
  memset(in_file, 0, sizeof in_file);
  for (int page = 0; page < WINDOW; page++) if (model[page].source == SHARED) model[page].value = 0;
}

static void await(int process) {
  if (children[process]) expect("the status of process", process, wait_for(children[process]), 0);
  children[process] = 0;
}

static int number_at(const char **text) {
  int number = 0;
  for (; **text >= '0' && **text <= '9'; ++*text) number = 10 * number + **text - '0';
  return number;
}

int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    step = argv[i];
    if (!is("map-file") && !is("map-file-private") && !is("read-file") && !is("write-file")) continue;
    make_file();
    break;
  }
  for (int i = 1; i < argc; i++) {
    if (*argv[i] != 'a' + self) continue;
    step = argv[i];
    const char *operand = strrchr(step, ':') + 1;
    int other = (unsigned)(*operand - 'a') % PROCESSES;
    seed_with(i);
    if (is("fork")) {
      if ((children[other] = start_child()) == 0) become(other);
    } else if (is("wait")) {
      await(other);
    } else if (is("nap")) {
      usleep(50);
    } else {
      int first = number_at(&operand), last = *operand++ == '-' ? number_at(&operand) : first;
      require(first <= last && last < WINDOW, step);
      on_pages(first, last - first + 1);
    }
  }
  for (int process = 0; process < PROCESSES; process++) await(process);
  step = "the end";
  for (int page = 0; page < WINDOW; page++) if (model[page].rights) expect("page", page, *word_of(page), *expected(page));
  if (self == 0) puts("right");
  return 0;
}
