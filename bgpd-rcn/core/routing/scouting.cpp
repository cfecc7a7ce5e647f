// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/scouting.h"

namespace rcn {

void Scouting::look_for_loss(DestId dest) {
    const PathId best = best_of(dest);
    if (best == PathId::none || !(is_lost(best) || table_.has(best, Flag::obsolete)) ||
        ways_.has_equal_standby(dest, best)) {
        return;
    }
    const bool has_backup = ways_.has_backup(dest, best);
    for (const SentId sent : sents(dest)) {
        const Stamping stamping = table_.stamping(sent, best);
        if (stamping == Stamping::none || table_.trail(sent) == nullptr) {
            continue;
        }
        KeptTrail* told = shared_.trails.is_known(table_.trail(sent))
                              ? table_.trail(sent)
                              : shared_.trails.to_send(table_.trail(best), stamping);
        const Notifier::Loss loss{stamps(best), view(told),
                                  has_backup && stamping != Stamping::passive};
        if (loss.can_repair && !shared_.notifier.has_router_to_check()) {
            continue;
        }
        for (const Recipient& recipient : table_.recipients(sent)) {
            if (!recipient.discards) {
                shared_.notifier.concerns(recipient.neighbor, loss, host_.lately());
            }
        }
    }
    send_notices();
    wake_at(Timer::notices, shared_.notifier.next_due());
}

void Scouting::look_at(WaysView ways) {
    if (!shared_.notifier.is_holding()) {
        return;
    }
    std::vector<TrailView> trails;
    std::vector<NeighborId> sources;
    for (const Way& way : ways) {
        if (!way.is_backup) {
            trails.push_back(way.trail);
            sources.push_back(way.neighbor);
        }
    }
    Trail sent;
    merge(trails, sent);
    shared_.notifier.concerns_others(sources, {ways.front().trail, sent}, host_.lately());
}

void Scouting::send_notices() {
    if (shared_.notifier.has_messages()) {
        for (const auto& [to, body] : shared_.notifier.take_messages()) {
            host_.send_message(to, body);
        }
        host_.wake_soon(Timer::notices);
    }
}

}  // namespace rcn
