// SPDX-License-Identifier: GPL-2.0-or-later
// A router's processor, and the messages that wait for it.
#pragma once

#include <list>

#include "sim/world.h"

namespace rcn::sim {

class Inbox {
public:
    Inbox(World& world, Batching::Settings settings);
    Inbox(const Inbox&) = delete;
    Inbox& operator=(const Inbox&) = delete;
    ~Inbox() { world_.unprocessed -= waiting_.size(); }

    void add(Message message);
    void drop(SessionId session);
    // What the processor has finished by now. It goes on to the next at once.
    std::vector<Message> take_finished();
    [[nodiscard]] std::optional<Time> next_due() const { return busy_until_; }

    [[nodiscard]] Backlog backlog() const;
    // How long batching wants the selection to wait, after something was finished.
    Duration selection_delay(bool was_pending);

private:
    void start_next();
    void unbatch();
    std::vector<Message> next_batch();

    World& world_;
    std::list<Message> waiting_;
    std::unique_ptr<Batching> batching_;
    std::vector<Message> in_service_;
    std::optional<Time> busy_until_;
};

}  // namespace rcn::sim
