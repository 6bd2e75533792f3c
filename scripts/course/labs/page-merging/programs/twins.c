/* twins SEED CASE: fills batch after batch of pages with the same few patterns, and computes for ten time slices of
 * 10,000 cycles after each. */
#include "lab.h"

enum Case { ALIKE, WRITES, NEARLY_ALIKE, SHARED, CHANGING, FAMILY, ONE_OF_MANY, FREED, LAST_OWNER, LOCKED };
enum { BATCH = 16, BATCHES = 8, PAGES = BATCH * BATCHES, PATTERNS = 4 };

static unsigned patterns[PATTERNS], sum;

static void fill(Page *page, unsigned pattern) { page->word[0] = page->word[WORDS - 1] = pattern; }

static void fill_batch(Page *pages) {
  for (int i = 0; i < BATCH; i++) fill(&pages[i], patterns[i % PATTERNS]);
}

/* Pages that are written to all the while are the same as each other at nearly every moment. The page after
 * them has no twin, and is read all the while. */
static void rest(Page *changing) {
  for (int i = 0; i < 100; i++) {
    unsigned value = next_random();
    for (int j = 0; changing && j < PATTERNS; j++) fill(&changing[j], value + changing[PATTERNS].word[0]);
    for (volatile int turn = 0; turn < 200; turn++);
  }
}

static void write_a_few(Page *pages, int count) {
  for (int i = 0; i < 6; i++) scribble(&pages[next_random() % count]);
  sum = sum * 31 + sum_all(pages, count);
}

static void in_a_child(void (*work)(Page *, int), Page *pages, int count) {
  int child = start_child();
  if (child == 0) work(pages, count), rest(0), _exit(sum_all(pages, count) % 100);
  sum += wait_for(child);
}

/* Two twins part, whichever of them kept its frame, and a third then joins the one that still has the old contents. */
static void part_and_rejoin(Page *pages) {
  for (int first = 0; first < 2; first++, pages += 3) {
    unsigned pattern = next_random();
    fill(&pages[0], pattern), fill(&pages[1], pattern), rest(0);
    scribble(&pages[first]), fill(&pages[1 - first], pattern), fill(&pages[2], pattern), rest(0);
    scribble(&pages[1 - first]);
    sum += sum_all(pages, 3);
  }
}

/* The locked pages have twins that are not locked. */
static void keep_locked(Page *pages) {
  unsigned char is_resident[BATCH];
  fill_batch(new_pages(BATCH, MAP_PRIVATE)), rest(0);
  require(mlock(pages, BATCH * PAGE) == 0, "mlock");
  fill_batch(pages), rest(0);
  for (int round = 0; round < 2; round++) scribble_all(new_pages(2 * BATCH, MAP_SHARED), 2 * BATCH);
  require(mincore(pages, BATCH * PAGE, is_resident) == 0, "mincore");
  for (int i = 0; i < BATCH; i++) require(is_resident[i] & 1, "keeping a locked page in memory");
}

int main(int argc, char **argv) {
  seed_with(argument(argc, argv, 1));
  enum Case which = argument(argc, argv, 2);
  for (int i = 0; i < PATTERNS; i++) patterns[i] = next_random();
  Page *pages = new_pages(PAGES, MAP_PRIVATE), *other = new_pages(BATCH, which == SHARED ? MAP_SHARED : MAP_PRIVATE);
  if (which == CHANGING) scribble(&other[PATTERNS]);
  if (which == LAST_OWNER) part_and_rejoin(other);
  if (which == LOCKED) return keep_locked(other), 0;
  int places[BATCH] = {0};
  if (which == SHARED || which == NEARLY_ALIKE) fill_batch(other);
  for (int i = 0; which == NEARLY_ALIKE && i < BATCH; i++) {
    /* The last of these have the same words as each other, in other places. */
    other[i].word[places[i] = i < 2 ? i * (WORDS - 1) : 1 + next_random() % (WORDS - 2)] ^= i < PATTERNS ? 1u << 8 * i : 1;
  }

  for (int batch = 0; batch < BATCHES; batch++) {
    if (which == ONE_OF_MANY) {
      /* Nothing within this process is alike, but its siblings make the same pages. */
      scribble_all(&pages[batch * PATTERNS], PATTERNS);
    } else {
      fill_batch(&pages[batch * BATCH]);
    }
    rest(which == CHANGING ? other : 0);
    if (which == WRITES && batch % 2) write_a_few(pages, (batch + 1) * BATCH);
    if (which == FAMILY && batch % 4 == 1) in_a_child(write_a_few, pages, (batch + 1) * BATCH);
    if (which == FREED && batch == 2) munmap(pages, 3 * BATCH * PAGE);
  }

  if (which == SHARED) in_a_child(scribble_all, other, BATCH);
  if (which == SHARED || which == NEARLY_ALIKE) for (int i = 0; i < BATCH; i++) sum = sum * 31 + other[i].word[places[i]];
  int first = which == FREED ? 3 * BATCH : 0, end = which == ONE_OF_MANY ? BATCHES * PATTERNS : which == CHANGING ? 1 : PAGES;
  printf("sums: %u and %u\n", sum, sum_all(pages + first, end - first));
  return 0;
}
