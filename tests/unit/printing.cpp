// SPDX-License-Identifier: GPL-2.0-or-later
#include "printing.h"

#include <arpa/inet.h>

#include <iomanip>
#include <span>
#include <sstream>

namespace printing {

void put(std::ostream& out, const rcn::Speaker& speaker) {
    out << "AS" << speaker.asn << '/' << speaker.router_id;
}

void put(std::ostream& out, const rcn::Stamp& stamp) {
    put(out << (stamp.place.same_hop ? "or " : "") << (stamp.place.after_gap ? "... " : ""),
        stamp.speaker);
    put(out << " at ", stamp.tick);
    out << (stamp.place.link_bypassed ? ", link bypassed" : "")
        << (stamp.place.hop_bypassed ? ", hop bypassed" : "");
}

void put(std::ostream& out, const rcn::Cause& cause) {
    put(out, cause.speaker);
    put(out << " before ", cause.tick);
}

void put(std::ostream& out, const rcn::RelayedCause& relayed) {
    put(out, relayed.cause);
    put(out << " for ", relayed.life);
}

void put(std::ostream& out, const rcn::Prefix& prefix) {
    std::array<char, INET6_ADDRSTRLEN> text{};
    inet_ntop(prefix.ipv6 ? AF_INET6 : AF_INET, prefix.address.data(), text.data(), text.size());
    out << text.data() << '/' << +prefix.length;
}

void put_bytes(std::ostream& out, const void* bytes, std::size_t size) {
    out << "bytes " << std::hex << std::setfill('0');
    for (const std::uint8_t byte : std::span{static_cast<const std::uint8_t*>(bytes), size}) {
        out << std::setw(2) << +byte;
    }
    out << std::dec;
}

std::string both(const Value& left, const Value& right) {
    const auto text = [](const Value& value) {
        std::ostringstream out;
        value.print(out, value.address);
        return out.str().substr(0, 1000);  // Check gives up on a long message
    };
    return "\n   left: " + text(left) + "\n  right: " + text(right);
}

}  // namespace printing
