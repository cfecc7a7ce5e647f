// SPDX-License-Identifier: GPL-2.0-or-later
// The live notices: which are new, and which trails they condemn.
#pragma once

#include "core/base/memory.h"
#include "core/wire/notice.h"

namespace rcn {

class NoticeTable {
public:
    struct Entry {
        Notice notice;  // without its prefixes, which are causes in the sequence table
        std::size_t prefixes = 0;
        NeighborId teller = NeighborId::none;
        Time heard;
        Time expires;
        bool lapsed = false;   // expired, and kept until its marks have been lifted
        bool revoked = false;  // condemns nothing, and is kept so that its copies are no news
    };

    enum class Entered { yes, known, full };

    void set_limit(std::size_t limit) { limit_ = limit; }

    // Not if one about the same thing has as high a tick, whoever originated that. Nor
    // is a late copy of one that has expired.
    [[nodiscard]] bool is_news(const Notice& notice, Time now) const;
    // `has_marks` keeps a higher tick from prolonging a notice.
    Entered enter(const Notice& notice, NeighborId teller, bool has_marks, Time now);

    // The router has shown a sign of life at that tick. True if a notice had called it dead.
    bool revoke(const Speaker& router, Tick alive_at);

    [[nodiscard]] const Entry* link(const Speaker& near, const Speaker& far) const;
    [[nodiscard]] const Entry* router(const Speaker& speaker) const;
    [[nodiscard]] bool is_from_own_link_notice(const Cause& cause) const;
    [[nodiscard]] bool is_empty() const { return entries_.empty(); }
    // Only where no speaker on the way has a backup, and so the loss is certain.
    [[nodiscard]] const Entry* condemning(TrailView trail) const { return match(trail, false); }
    [[nodiscard]] const Entry* lapsed_over(TrailView trail) const { return match(trail, true); }
    // The router where the trail begins is dead, and so no replacement is on its way.
    [[nodiscard]] bool destination_lost(TrailView trail) const;
    // The highest tick of the stamp's clock in any notice that was heard before `time`.
    [[nodiscard]] Tick highest_tick(const Stamp& stamp, Time time) const;

    [[nodiscard]] std::optional<Time> next_expiry() const;
    // True if any did.
    bool lapse(Time now);
    void forget_lapsed();
    void clear() { entries_.clear(); }

    template <typename Visit>
    void for_each_live(Visit visit) const {
        for (const auto& [key, entry] : entries_) {
            if (!entry.lapsed && !entry.revoked) {
                visit(entry);
            }
        }
    }

private:
    enum class About { router, link, network };
    // Led by the speaker whose clock the tick is from. A network notice goes by its first prefix.
    using Key = std::tuple<Speaker, About, Speaker, Prefix>;

    using Seen = counted::Map<Memory::notices, std::pair<Key, Tick>, Time>;

    static Key key_of(const Notice& notice);
    void remember(const Key& key, Tick tick, Time now);
    [[nodiscard]] const Entry* find(const Key& key, bool lapsed) const;
    [[nodiscard]] const Entry* match(TrailView trail, bool lapsed) const;

    counted::Map<Memory::notices, Key, Entry> entries_;
    Seen seen_;
    counted::Deque<Memory::notices, Seen::iterator> seen_order_;
    Time next_expiry_ = Time::max();  // no later than the true one
    std::size_t limit_ = 0;
};

}  // namespace rcn
