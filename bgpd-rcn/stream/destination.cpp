// SPDX-License-Identifier: GPL-2.0-or-later
#include "stream/destination.h"

#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <memory>

namespace rcn::stream {
namespace {

Descriptor connect_to(const sockaddr* address, socklen_t size) {
    Descriptor socket{::socket(address->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)};
    if (socket.is_open() && ::connect(socket.number(), address, size) != 0 &&
        errno != EINPROGRESS) {
        return Descriptor{};
    }
    return socket;
}

Descriptor connect_unix(const std::string& path) {
    sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
    if (path.size() >= sizeof address.sun_path) {
        errno = ENAMETOOLONG;
        return Descriptor{};
    }
    path.copy(address.sun_path, path.size());
    return connect_to(reinterpret_cast<const sockaddr*>(&address), sizeof address);
}

// So that a collector which vanishes in a quiet hour is missed within a minute.
void keep_alive(const Descriptor& socket) {
    const auto set = [&](int level, int option, int value) {
        setsockopt(socket.number(), level, option, &value, sizeof value);
    };
    set(SOL_SOCKET, SO_KEEPALIVE, 1);
    set(IPPROTO_TCP, TCP_KEEPIDLE, 30);
    set(IPPROTO_TCP, TCP_KEEPINTVL, 10);
    set(IPPROTO_TCP, TCP_KEEPCNT, 3);
}

Descriptor connect_tcp(const std::string& host, std::uint16_t port) {
    addrinfo hints{};
    hints.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV;
    hints.ai_socktype = SOCK_STREAM;
    addrinfo* found = nullptr;
    if (getaddrinfo(host.c_str(), std::to_string(port).c_str(), &hints, &found) != 0) {
        errno = EADDRNOTAVAIL;
        return Descriptor{};
    }
    const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> address{found, freeaddrinfo};
    Descriptor socket = connect_to(address->ai_addr, address->ai_addrlen);
    if (socket.is_open()) {
        keep_alive(socket);
    }
    return socket;
}

}  // namespace

Descriptor::~Descriptor() {
    if (is_open()) {
        const int reason = errno;
        close(number_);
        errno = reason;
    }
}

Descriptor open(const Destination& destination) {
    switch (destination.kind) {
        case Destination::Kind::file:
            return Descriptor{
                ::open(destination.target.c_str(),
                       O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK | O_NOCTTY | O_CLOEXEC, 0640)};
        case Destination::Kind::unix_socket:
            return connect_unix(destination.target);
        case Destination::Kind::tcp:
            return connect_tcp(destination.target, destination.port);
        case Destination::Kind::none:
            break;
    }
    errno = EDESTADDRREQ;
    return Descriptor{};
}

bool has_moved(const Destination& destination, const Descriptor& file) {
    struct stat named {};
    struct stat opened {};
    return destination.kind == Destination::Kind::file &&
           (stat(destination.target.c_str(), &named) != 0 || fstat(file.number(), &opened) != 0 ||
            named.st_dev != opened.st_dev || named.st_ino != opened.st_ino);
}

}  // namespace rcn::stream
