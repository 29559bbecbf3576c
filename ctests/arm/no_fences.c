/* Linked into each program. With no kernel driver, lima waits for a fence on a descriptor that it
 * never got, which may take for ever. Here every wait is over at once. */
#include <poll.h>

int poll(struct pollfd *waits, nfds_t count, int) {
    for (nfds_t i = 0; i < count; i++) waits[i].revents = POLLIN;
    return count;
}
