#include "planner/nc/tape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "planner/nc/program.hpp"

namespace shoptwin::nc {
namespace {

enum class Byte : char { code, space, padding, line_end, comment_start, comment_end, semicolon, binary };

constexpr std::array<Byte, 256> kByteKinds = [] {
  using namespace std::string_view_literals;
  std::array<Byte, 256> kinds{};
  const auto set = [&](std::string_view bytes, Byte kind) {
    for (const char byte : bytes) kinds[static_cast<unsigned char>(byte)] = kind;
  };
  std::fill_n(kinds.begin(), ' ', Byte::binary);
  // Besides the usual ones, these are the bytes of a no-break space and of UTF-8's byte-order mark.
  set(" \t\f\v\xc2\xa0\xef\xbb\xbf", Byte::space);
  // A serial line leaves NUL, DC1 to DC4 and DEL in a file, and DOS its end-of-file mark.
  set("\0\x11\x12\x13\x14\x7f\x1a"sv, Byte::padding);
  set("\n\r", Byte::line_end);
  set("(", Byte::comment_start);
  set(")", Byte::comment_end);
  set(";", Byte::semicolon);
  return kinds;
}();

/// Drops the `%` that begins or ends a tape, and the `/` or `/2` of block delete.
std::string_view without_tape_signs(std::string_view block) {
  // The rest of the line of a `%` is a title, unless it is the program's number.
  if (block.starts_with('%')) return block.starts_with("%O") ? block.substr(1) : std::string_view();
  if (block.starts_with('/')) block.remove_prefix(std::min(block.size(), block.find_first_not_of("/123456789")));
  return block;
}

}  // namespace

Tape::Tape(std::string name, std::unique_ptr<std::istream> stream, Budget& budget)
    : name_(std::move(name)), stream_(std::move(stream)), budget_(&budget) {
  size_ = stream_->seekg(0, std::ios::end).tellg();
  budget.add_file(size_);
  fill_window();
  if (window_.starts_with("\xff\xfe") || window_.starts_with("\xfe\xff")) {
    encoding_ = window_[0] == '\xff' ? Encoding::utf16_low_first : Encoding::utf16_high_first;
    size_ /= 2;
    at_.offset = 1;
    fill_window();
  }
  if (window_.find('\n') == std::string::npos && window_.find('\r') != std::string::npos) line_end_ = '\r';
}

void Tape::refuse(std::string why) const { throw Refusal({name_, at_.line, std::move(why)}); }

void Tape::fill_window() {
  budget_->spend(Budget::kSeek);
  const std::int64_t width = encoding_ == Encoding::bytes ? 1 : 2;
  window_start_ = at_.offset;
  window_.resize(std::min<std::size_t>(kWindowBytes, (size_ - at_.offset) * width));
  if (!stream_->seekg(at_.offset * width).read(window_.data(), static_cast<std::streamsize>(window_.size())))
    refuse("cannot read it to its end");
  if (width == 1) return;
  // Code is ASCII, so any other character can only belong to a comment.
  const std::size_t low = encoding_ == Encoding::utf16_low_first ? 0 : 1;
  for (std::size_t i = 0; i < window_.size() / 2; ++i)
    window_[i] = window_[2 * i + 1 - low] == 0 ? window_[2 * i + low] : '?';
  window_.resize(window_.size() / 2);
}

inline unsigned char Tape::take() {
  if (static_cast<std::size_t>(at_.offset - window_start_) >= window_.size()) fill_window();
  return static_cast<unsigned char>(window_[at_.offset++ - window_start_]);
}

std::string_view Tape::read_block() {
  last_ = at_;
  std::size_t length = 0;
  std::size_t line_bytes = 0;
  int comment_depth = 0;
  std::optional<Mark> after_semicolon;
  bool ends_with_semicolon = false;
  while (at_.offset < size_) {
    const unsigned char byte = take();
    const Byte kind = kByteKinds[byte];
    if (kind == Byte::padding) continue;
    if (kind == Byte::line_end) {
      at_.line += static_cast<char>(byte) == line_end_ ? 1 : 0;
      break;
    }
    if (kind == Byte::binary) refuse("this is a binary file, and not the text of an NC program; post it as ISO code");
    if (++line_bytes > kMostLineBytes)
      refuse(fmt::format("this line is longer than {} bytes, the limit; put each block on a line", kMostLineBytes));
    if (kind == Byte::comment_start) {
      ++comment_depth;
    } else if (comment_depth > 0) {
      comment_depth -= kind == Byte::comment_end ? 1 : 0;
    } else if (kind == Byte::semicolon) {
      if (!after_semicolon) after_semicolon = at_;
      ends_with_semicolon = true;
    } else if (kind != Byte::space) {
      ends_with_semicolon = false;
      if (!after_semicolon) block_[length++] = static_cast<char>(byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte);
    }
  }
  budget_->spend(at_.offset - last_.offset);
  // A semicolon ends a block on some controls and begins a comment on others. What follows it is taken as further
  // blocks only if the line also ends with one.
  if (ends_with_semicolon && length > 0) at_ = *after_semicolon;
  return without_tape_signs({block_.data(), length});
}

std::optional<std::string_view> Tape::next() {
  while (at_.offset < size_) {
    if (const std::string_view block = read_block(); !block.empty()) return block;
  }
  return std::nullopt;
}

}  // namespace shoptwin::nc
