// SPDX-License-Identifier: GPL-2.0-or-later
// Finds the paths that contradict what a neighbour on them has told us itself. After Pei, Zhao,
// Wang, Massey, Mankin, Wu and Zhang, "Improving BGP convergence through consistency assertions".
#pragma once

#include "core/assertions/witnesses.h"
#include "core/base/memory.h"

namespace rcn {

class Assertions {
public:
    struct Settings {
        Duration hold_time{};
        std::size_t limit = 0;  // of statements, over all prefixes
    };

    // One address family of a neighbour that is not shut down.
    struct Session {
        NeighborId id = NeighborId::none;
        std::uint32_t external_as = 0;  // 0 inside our AS or confederation
        std::uint32_t epoch = 0;        // differs after each establishment
        bool established = false;
        bool failure_withdrawals = false;
        bool has_rcn = false;
        bool sends_add_path = false;
        bool ipv6 = false;
    };

    struct Route {
        NeighborId neighbor = NeighborId::none;
        AsPathView path{};
        TrailView trail{};
        bool stale = false;  // kept by graceful restart, so no longer the neighbour's word
    };

    struct Conflict {
        std::size_t route = 0;
        NeighborId neighbor = NeighborId::none;
    };

    // Longer than any honest path, and a bound on a statement's size.
    static constexpr std::size_t longest_path = 64;

    void configure(const Settings& settings) { settings_ = settings; }
    void set_sessions(std::span<const Session> sessions);

    // An update, even a looped or filtered one; no `after` is a withdrawal. `held` is the
    // neighbour's route that the caller has. True if the prefix must be judged again.
    bool hear(const Prefix& prefix, NeighborId neighbor, const Route* held, const Route* after,
              Time now);

    // The conflict sets of all the prefix's routes, in their order, in linear time.
    [[nodiscard]] std::vector<Conflict> conflicts(const Prefix& prefix,
                                                  std::span<const Route> routes) const;
    // The same, for marking. While there are any, nothing puts the prefix's expiry off.
    std::vector<Conflict> judge(const Prefix& prefix, std::span<const Route> routes);

    [[nodiscard]] std::optional<Time> next_expiry() const;
    [[nodiscard]] std::optional<Time> expiry_of(const Prefix& prefix) const;
    std::optional<Prefix> pop_expired(Time now);

    template <typename Visit>
    void for_each_disputed(Visit visit) const {
        for (const auto& [prefix, row] : rows_) {
            if (row.disputed) {
                visit(prefix);
            }
        }
    }

    [[nodiscard]] std::size_t statements() const { return statements_; }
    [[nodiscard]] std::uint64_t statements_dropped() const { return statements_dropped_; }
    void clear_counters() { statements_dropped_ = 0; }

private:
    enum class Kind : std::uint8_t { route, failure, policy_withdrawal };

    using KeptPath = counted::Vector<Memory::assertions, std::uint32_t>;

    // A neighbour's latest change. Whatever has not changed is read from the caller's routes.
    struct Statement {
        NeighborId neighbor = NeighborId::none;
        std::uint32_t epoch = 0;
        Kind kind = Kind::route;
        std::optional<std::uint32_t> entry_router{};
        KeptPath path{};
        KeptPath left{};  // the last route that it replaced by another
    };

    struct KnownSession : Session {
        std::size_t sessions_with_as = 0;
    };

    using Schedule = counted::MultiMap<Memory::assertions, Time, const Prefix*>;

    struct Row {
        counted::Vector<Memory::assertions, Statement> statements;
        Schedule::iterator due;
        bool disputed = false;
    };

    [[nodiscard]] const KnownSession* session_of(const Prefix& prefix, NeighborId neighbor) const;
    static Statement statement_of(const Session& session, const Route* route);
    static std::optional<Witnesses::Word> word_of(const KnownSession& session,
                                                  const Statement& said);
    void postpone_expiry(Row& row, Time now);

    Settings settings_;
    std::array<counted::HashMap<Memory::neighbors, NeighborId, KnownSession>, 2> sessions_;
    counted::Map<Memory::assertions, Prefix, Row> rows_;
    Schedule schedule_;
    std::size_t statements_ = 0;
    std::uint64_t statements_dropped_ = 0;
};

}  // namespace rcn
