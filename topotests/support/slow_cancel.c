// SPDX-License-Identifier: GPL-2.0-or-later
/* Preloaded into bgpd: delays its I/O thread at each event_cancel(), as a busy machine may. */
#include <dlfcn.h>
#include <unistd.h>

struct event;

void event_cancel(struct event** event) {
    void (*real)(struct event**) = dlsym(RTLD_NEXT, "event_cancel");

    if (gettid() != getpid()) {
        usleep(300000);
    }
    real(event);
}
