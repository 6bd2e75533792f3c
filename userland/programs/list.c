// list [array|linked]: sums the same nodes, in the order of their addresses or by following shuffled links.
//
// Watch for: The array causes one fault for each page. The linked list causes a fault at most of its nodes. Try
// `pagelab run --frames 16 list array` and `pagelab run --frames 16 list linked`.

#include <stdio.h>
#include <string.h>

enum { NODES = 16384 };
static struct node {
    struct node *next;
    unsigned value;
} nodes[NODES];

int main(int argc, char **argv) {
    // This rule visits every index once, in an order that looks random.
    for (unsigned i = 0; i < NODES; i++) nodes[i] = (struct node){&nodes[(i * 2005 + 7919) % NODES], i};

    unsigned sum = 0;
    if (argc > 1 && strcmp(argv[1], "linked") == 0) {
        const struct node *node = nodes;
        for (int i = 0; i < NODES; i++, node = node->next) sum += node->value;
    } else {
        for (int i = 0; i < NODES; i++) sum += nodes[i].value;
    }
    printf("sum %u\n", sum);
    return 0;
}
