// Internet addresses as text. pagelab has no network, and this is here for the files that only include it.
#ifndef _ARPA_INET_H
#define _ARPA_INET_H

#include <netinet/in.h>

in_addr_t inet_addr(const char *) __NO_NETWORK;
int inet_aton(const char *, struct in_addr *) __NO_NETWORK;
char *inet_ntoa(struct in_addr) __NO_NETWORK;
int inet_pton(int, const char *, void *) __NO_NETWORK;
const char *inet_ntop(int, const void *, char *, socklen_t) __NO_NETWORK;

#endif
