// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/zebra.h"

namespace rcn::sim {

void Zebra::install(PrefixId prefix, GroupId group, NextHops hops) {
    if (queued_.insert_or_assign(prefix, Entry{group, std::move(hops)}).second) {
        queue_.push_back(prefix);
    }
    if (!busy_until_) {
        start_next();
    }
}

void Zebra::set_group(GroupId group, NextHops hops) {
    const NextHops& now = groups_[group] = std::move(hops);
    for (const auto& [prefix, entry] : installed_) {
        if (entry.group == group) {
            forward(prefix, now);
        }
    }
}

void Zebra::link_down(Via hop) {
    if (world_.scenario.routers[self_].uses.link_protection) {
        return;
    }
    for (auto& [prefix, entry] : installed_) {
        if (entry.group != GroupId::none && groups_[entry.group] == NextHops{hop}) {
            entry = {};
        }
    }
}

void Zebra::run() {
    if (!busy_until_ || *busy_until_ > world_.now) {
        return;
    }
    const PrefixId prefix = queue_.front();
    queue_.pop_front();
    const Entry& entry = installed_[prefix] = std::move(queued_.extract(prefix).mapped());
    forward(prefix, entry.group == GroupId::none ? entry.hops : groups_[entry.group]);
    start_next();
}

void Zebra::start_next() {
    const Machine& machine = world_.scenario.machine;
    busy_until_.reset();
    if (!queue_.empty()) {
        busy_until_ =
            world_.work(machine.install + world_.for_others(queue_.front(), machine.install_each));
    }
}

void Zebra::forward(PrefixId prefix, const NextHops& hops) {
    const Time done = world_.now + world_.scenario.machine.kernel_delay;
    world_.tally.installed.push_back({done, self_, prefix, hops});
}

}  // namespace rcn::sim
