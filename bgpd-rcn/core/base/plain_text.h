// SPDX-License-Identifier: GPL-2.0-or-later
// Makes a neighbour's host name or description safe for a terminal, JSON, XML and protobuf.
#pragma once

#include <string>
#include <string_view>

namespace rcn {

// Printable UTF-8 stays as it is. Every other byte becomes "\xNN", and so does each byte of a
// character that controls a terminal, breaks a line or reverses the direction of text.
std::string plain_text(std::string_view bytes, std::size_t most = std::string::npos);

}  // namespace rcn
