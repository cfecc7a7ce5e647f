// SPDX-License-Identifier: GPL-2.0-or-later
#include "stream/writer.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>
#include <thread>

#include "cases.h"

using namespace rcn::stream;
using namespace std::chrono_literals;
namespace fs = std::filesystem;

namespace {

constexpr std::chrono::milliseconds patience = 60s;
constexpr std::size_t more_than_a_socket_holds = 8 << 20;

class Folder {
public:
    Folder() : path_(fs::temp_directory_path() / "rcn-writer-XXXXXX") {
        EXPECT(mkdtemp(path_.data()) != nullptr);
    }
    ~Folder() { fs::remove_all(path_); }

    Destination file(const std::string& name) const {
        return {Destination::Kind::file, path_ + "/" + name};
    }
    Destination socket() const { return {Destination::Kind::unix_socket, path_ + "/socket"}; }

private:
    std::string path_;
};

// The far end of a Unix socket, which reads only when it is told to.
class Collector {
public:
    explicit Collector(const Destination& at) : listener_(socket(AF_UNIX, SOCK_STREAM, 0)) {
        sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
        at.target.copy(address.sun_path, sizeof address.sun_path - 1);
        EXPECT(bind(listener_.number(), reinterpret_cast<sockaddr*>(&address), sizeof address) ==
               0);
        EXPECT(listen(listener_.number(), 4) == 0);
    }

    // Shorter only if the writer hangs up.
    std::string take(std::size_t size) {
        if (!connection_.is_open()) {
            wait_to_read(listener_);
            connection_ = Descriptor{accept(listener_.number(), nullptr, nullptr)};
        }
        std::string bytes(size, '\0');
        std::size_t have = 0;
        for (ssize_t got = 1; got > 0 && have < size; have += static_cast<std::size_t>(got)) {
            wait_to_read(connection_);
            got = read(connection_.number(), &bytes[have], size - have);
            EXPECT(got >= 0);
        }
        return bytes.substr(0, have);
    }

    void hang_up() { connection_ = Descriptor{}; }

private:
    static void wait_to_read(const Descriptor& from) {
        pollfd watched{from.number(), POLLIN, 0};
        EXPECT(poll(&watched, 1, static_cast<int>(patience.count())) == 1);
    }

    Descriptor listener_;
    Descriptor connection_;
};

std::string contents(const Destination& file) {
    std::ostringstream all;
    all << std::ifstream{file.target}.rdbuf();
    return all.str();
}

template <typename Field, typename Value>
void await(const Writer& writer, Field Writer::Status::*field, Value wanted) {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    while (writer.status().*field != static_cast<Field>(wanted)) {
        EXPECT(std::chrono::steady_clock::now() < deadline);
        std::this_thread::sleep_for(1ms);
    }
}

}  // namespace

TEST(records_are_appended_in_order_and_counted) {
    const Folder folder;
    std::string expected = "earlier;";
    std::ofstream{folder.file("events").target} << expected;
    Writer writer(folder.file("events"));
    for (int number = 0; number < 2000; ++number) {
        const std::string record = std::to_string(number) + ";";
        expected += record;
        writer.push(record);
    }
    writer.finish(patience);
    EXPECT(contents(folder.file("events")) == expected);
    EXPECT(writer.status().records_written == 2000);
    EXPECT(writer.status().bytes_waiting == 0);
    EXPECT(writer.status().connections == 1);
    writer.clear_counters();
    EXPECT(writer.status().records_written + writer.status().connections == 0);
}

TEST(a_file_that_was_rotated_is_opened_again) {
    const Folder folder;
    Writer writer(folder.file("events"));
    writer.push("old");
    await(writer, &Writer::Status::records_written, 1);
    fs::rename(folder.file("events").target, folder.file("events.1").target);
    writer.push("new");
    writer.finish(patience);
    EXPECT(contents(folder.file("events.1")) == "old");
    EXPECT(contents(folder.file("events")) == "new");
}

TEST(records_wait_for_a_collector_that_comes_late) {
    const Folder folder;
    Writer writer(folder.socket());
    writer.push("early");
    await(writer, &Writer::Status::error, ENOENT);
    EXPECT(!writer.status().connected);
    EXPECT(writer.status().records_waiting == 1);
    EXPECT(writer.status().bytes_waiting == 5);

    Collector collector(folder.socket());
    EXPECT(collector.take(5) == "early");
    EXPECT(writer.status().connected);
    EXPECT(writer.status().error == 0);
    writer.finish(patience);
}

TEST(a_record_that_is_cut_off_goes_again_whole) {
    const Folder folder;
    Collector collector(folder.socket());
    Writer writer(folder.socket());
    const std::string record = "head" + std::string(more_than_a_socket_holds, '.');
    writer.push(record);
    writer.push("next");
    EXPECT(collector.take(4) == "head");
    collector.hang_up();
    EXPECT(collector.take(record.size() + 4) == record + "next");
    writer.finish(patience);
    EXPECT(writer.status().records_written == 2);
    EXPECT(writer.status().connections == 2);
}

TEST(what_waits_behind_a_stuck_collector_goes_to_the_next_destination) {
    const Folder folder;
    Collector collector(folder.socket());
    Writer writer(folder.socket());
    const std::string record(more_than_a_socket_holds, '.');
    writer.push(record);
    collector.take(1);
    writer.set_destination(folder.file("events"));
    await(writer, &Writer::Status::records_written, 1);
    EXPECT(contents(folder.file("events")) == record);
    writer.finish(patience);
}

TEST(a_stuck_collector_is_given_up_at_the_end) {
    const Folder folder;
    Collector collector(folder.socket());
    Writer writer(folder.socket());
    writer.push(std::string(more_than_a_socket_holds, '.'));
    collector.take(1);
    writer.finish(patience);
    EXPECT(writer.status().error == ETIMEDOUT);
    EXPECT(writer.status().records_waiting == 1);
}

TEST(the_thread_outlives_its_writer_to_send_the_rest_and_hang_up) {
    const Folder folder;
    Collector collector(folder.socket());
    {
        Writer writer(folder.socket());
        await(writer, &Writer::Status::connected, true);
        writer.push("last");
    }
    EXPECT(collector.take(100) == "last");
}

TEST(no_record_is_lost_or_doubled_while_the_destination_keeps_changing) {
    const Folder folder;
    const Destination files[] = {folder.file("a"), folder.file("b")};
    Writer writer(files[0]);
    for (int number = 0; number < 3000; ++number) {
        writer.push("x");
        writer.set_destination(files[number / 7 % 2]);
        EXPECT(writer.status().records_waiting <= number + 1);
    }
    await(writer, &Writer::Status::records_waiting, 0);
    writer.finish(patience);
    EXPECT(contents(files[0]).size() + contents(files[1]).size() == 3000);
}

TEST_EACH(what_waits_at_the_end_goes_to_a_destination_that_is_not_yet_open, 50) {
    const Folder folder;
    const bool is_redirected = row % 2 == 1;
    Writer writer(is_redirected ? folder.socket() : folder.file("events"));
    writer.push("last");
    if (is_redirected) {
        await(writer, &Writer::Status::error, ENOENT);
        writer.set_destination(folder.file("events"));
    }
    writer.finish(patience);
    EXPECT(contents(folder.file("events")) == "last");
}
