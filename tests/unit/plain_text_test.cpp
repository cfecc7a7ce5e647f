// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/base/plain_text.h"

#include "support.h"

namespace {

struct Row {
    std::string_view bytes;
    std::string_view text;
};

using namespace std::string_view_literals;

constexpr std::array<Row, 11> rows{{
    {"edge-1 <b> %s \"", "edge-1 <b> %s \""},
    {"Zürich 東京 😀", "Zürich 東京 😀"},
    {"\x1b[2J\n\0\x7f"sv, R"(\x1b[2J\x0a\x00\x7f)"},
    {"\xc2\x9b", R"(\xc2\x9b)"},                  // a terminal's escape, in two bytes
    {"\xe2\x80\xa8", R"(\xe2\x80\xa8)"},          // a line separator
    {"\xc0\xaf", R"(\xc0\xaf)"},                  // an overlong slash
    {"\xed\xa0\x80", R"(\xed\xa0\x80)"},          // a surrogate
    {"\xef\xbf\xbf", R"(\xef\xbf\xbf)"},          // no character
    {"\xf4\x90\x80\x80", R"(\xf4\x90\x80\x80)"},  // past Unicode's end
    {"\xe6\x9dz", R"(\xe6\x9dz)"},
    {"\xff\xe6", R"(\xff\xe6)"},
}};

}  // namespace

TEST_EACH(only_printable_characters_stay, rows.size()) {
    const auto [bytes, text] = rows.at(static_cast<std::size_t>(row));
    EXPECT(plain_text(bytes) == text);
    EXPECT(plain_text(text) == text);
}

TEST(text_is_cut_between_characters) {
    EXPECT(plain_text("aü", 2) == "a");
    EXPECT(plain_text("aü", 3) == "aü");
    EXPECT(plain_text("a\n", 4) == "a");
}
