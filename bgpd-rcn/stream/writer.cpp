// SPDX-License-Identifier: GPL-2.0-or-later
#include "stream/writer.h"

#include <poll.h>
#include <pthread.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <condition_variable>
#include <csignal>
#include <mutex>
#include <optional>
#include <thread>

#include "core/base/memory.h"

namespace rcn::stream {

using std::chrono::milliseconds;
using Clock = std::chrono::steady_clock;
using Record = counted::Vector<Memory::stream, char>;

// The lock is never held during I/O.
struct Writer::Shared {
    std::mutex lock;
    std::condition_variable changed;
    Descriptor doorbell{eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)};
    Destination destination;
    counted::Deque<Memory::stream, Record> records;
    Status status;
    bool stopping = false;
    bool stopped = false;

    template <typename Change>
    void tell_thread(Change change) {
        {
            const std::lock_guard held(lock);
            change();
        }
        changed.notify_all();
        eventfd_write(doorbell.number(), 1);
    }
};

class Writer::Thread {
public:
    explicit Thread(std::shared_ptr<Shared> shared) : shared_(std::move(shared)) {}

    void operator()() {
        pthread_setname_np(pthread_self(), "rcn_stream");
        while (follow_orders()) {
            const Clock::time_point began = Clock::now();
            const int error = serve();
            set_state(false, error);
            if (Clock::now() - began > longest_pause) {
                pause_ = shortest_pause;
            }
            if (error != 0) {
                rest();
            }
        }
        shared_->tell_thread([&] { shared_->stopped = true; });
    }

private:
    static constexpr milliseconds shortest_pause{100};
    static constexpr milliseconds longest_pause{5000};
    // Far less than the kernel's two minutes, whose later tries come seldom.
    static constexpr milliseconds connect_timeout{5000};

    [[nodiscard]] bool has_new_orders() const {
        return shared_->stopping || shared_->destination != destination_;
    }

    bool follow_orders() {
        const std::lock_guard held(shared_->lock);
        if (std::exchange(destination_, shared_->destination) != destination_) {
            pause_ = shortest_pause;
            shared_->status.error = 0;
        }
        // What waits at the end still goes to a destination that has not failed.
        return !shared_->stopping || (!shared_->records.empty() && shared_->status.error == 0);
    }

    void rest() {
        std::unique_lock held(shared_->lock);
        shared_->changed.wait_for(held, pause_, [&] { return has_new_orders(); });
        pause_ = std::min(2 * pause_, longest_pause);
    }

    void set_state(bool connected, int error) {
        const std::lock_guard held(shared_->lock);
        shared_->status.connected = connected;
        shared_->status.connections += connected ? 1 : 0;
        shared_->status.error = error;
    }

    // One connection, until it fails with an errno, or must make way for another: then 0.
    int serve() {
        out_ = open(destination_);
        const int error = out_.is_open() ? write_while_wanted() : errno;
        out_ = Descriptor{};
        return error;
    }

    int write_while_wanted() {
        std::optional<Clock::time_point> connect_by = Clock::now() + connect_timeout;
        std::size_t offset = 0;  // a record that is cut off goes again, whole
        for (;;) {
            std::unique_lock held(shared_->lock);
            // Only this thread removes records, and a deque does not move them.
            const Record* record = shared_->records.empty() ? nullptr : &shared_->records.front();
            const bool redirected = shared_->destination != destination_;
            const bool stopping = shared_->stopping;
            held.unlock();
            if (redirected || (stopping && record == nullptr)) {
                return 0;
            }

            const short ready = wait(record != nullptr || connect_by,
                                     stopping || connect_by ? shortest_pause : milliseconds{-1});
            if (const int error = fault(ready); error != 0) {
                return error;
            }
            if ((ready & POLLOUT) == 0) {
                if (stopping || (connect_by && Clock::now() > *connect_by)) {
                    return ETIMEDOUT;
                }
            } else if (std::exchange(connect_by, std::nullopt)) {
                set_state(true, 0);
            } else if (offset == 0 && has_moved(destination_, out_)) {
                return 0;
            } else if (const int error = write_some(*record, offset); error != 0) {
                return error;
            }
        }
    }

    // Returns what poll() says of the destination.
    short wait(bool for_room, milliseconds timeout) {
        const bool is_socket = destination_.kind != Destination::Kind::file;
        const auto wanted =
            static_cast<short>((for_room ? POLLOUT : 0) | (is_socket ? POLLRDHUP : 0));
        std::array<pollfd, 2> watched{
            {{out_.number(), wanted, 0}, {shared_->doorbell.number(), POLLIN, 0}}};
        poll(watched.data(), watched.size(), static_cast<int>(timeout.count()));
        eventfd_t rings = 0;
        eventfd_read(shared_->doorbell.number(), &rings);
        return watched[0].revents;
    }

    [[nodiscard]] int fault(short ready) const {
        if ((ready & (POLLERR | POLLHUP | POLLRDHUP | POLLNVAL)) == 0) {
            return 0;
        }
        int error = 0;
        socklen_t size = sizeof error;
        getsockopt(out_.number(), SOL_SOCKET, SO_ERROR, &error, &size);
        return error != 0 ? error : EPIPE;
    }

    int write_some(const Record& record, std::size_t& offset) {
        const ssize_t written = write(out_.number(), &record[offset], record.size() - offset);
        if (written < 0) {
            return errno == EAGAIN || errno == EINTR ? 0 : errno;
        }
        offset += static_cast<std::size_t>(written);
        if (offset == record.size()) {
            const std::lock_guard held(shared_->lock);
            shared_->status.bytes_waiting -= std::exchange(offset, 0);
            ++shared_->status.records_written;
            shared_->records.pop_front();
        }
        return 0;
    }

    std::shared_ptr<Shared> shared_;
    Destination destination_;
    Descriptor out_;
    milliseconds pause_ = shortest_pause;
};

Writer::Writer(const Destination& destination) : shared_(std::make_shared<Shared>()) {
    shared_->destination = destination;
    if (!shared_->doorbell.is_open()) {
        shared_->status.error = errno;
        return;
    }
    // The thread inherits the mask. Signals are the daemon's, and SIGPIPE is nobody's.
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    try {
        std::thread(Thread{shared_}).detach();
    } catch (const std::system_error& failure) {
        shared_->status.error = failure.code().value();
    }
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

Writer::~Writer() {
    shared_->tell_thread([&] { shared_->stopping = true; });
}

void Writer::set_destination(const Destination& destination) {
    shared_->tell_thread([&] { shared_->destination = destination; });
}

void Writer::push(std::string_view bytes) {
    Record record(bytes.begin(), bytes.end());
    shared_->tell_thread([&] {
        shared_->status.bytes_waiting += record.size();
        shared_->records.push_back(std::move(record));
    });
}

void Writer::finish(milliseconds patience) {
    shared_->tell_thread([&] { shared_->stopping = true; });
    std::unique_lock held(shared_->lock);
    shared_->changed.wait_for(held, patience, [&] { return shared_->stopped; });
}

Writer::Status Writer::status() const {
    const std::lock_guard held(shared_->lock);
    Status status = shared_->status;
    status.records_waiting = shared_->records.size();
    return status;
}

void Writer::clear_counters() {
    const std::lock_guard held(shared_->lock);
    shared_->status.records_written = 0;
    shared_->status.connections = 0;
}

}  // namespace rcn::stream
