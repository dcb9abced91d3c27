#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "planner/nc/scanner.hpp"
#include "planner/nc/variables.hpp"

namespace shoptwin::nc {

/// A G code in tenths, so that G54.1 is a whole number too.
consteval int g(double code) { return (static_cast<int>(code * 100) + 5) / 10; }

/// The words of one block, each a letter with a number. G and M may come several times, and any other letter once.
class Block {
 public:
  static constexpr std::size_t kMostCodes = 16;  ///< Of G, and of M.
  static constexpr double kLargestCode = 1e8;

  /// Throws NotUnderstood if the letter has come too often.
  void add(char letter, Literal number);

  bool has(char letter) const { return (present_ & bit(letter)) != 0; }
  bool has_any(std::string_view letters) const {
    return std::ranges::any_of(letters, [&](char letter) { return has(letter); });
  }
  bool has_point(char letter) const { return (with_point_ & bit(letter)) != 0; }
  /// 0 if the word is absent.
  double operator[](char letter) const { return has(letter) ? values_[letter - 'A'] : 0; }
  std::optional<double> find(char letter) const { return has(letter) ? std::optional((*this)[letter]) : std::nullopt; }
  /// For a word that counts or names something. Throws a Fault if it is negative.
  int whole(char letter) const;

  std::span<const int> g_codes() const { return {g_codes_.data(), g_count_}; }
  std::span<const int> m_codes() const { return {m_codes_.data(), m_count_}; }
  bool has_g(int code) const { return std::ranges::count(g_codes(), code) > 0; }
  bool has_m(int code) const { return std::ranges::count(m_codes(), code) > 0; }
  /// Whether it calls a subprogram or returns from one, so that its P and L are about that.
  bool calls() const { return has_m(97) || has_m(98) || has_m(99) || has_m(198); }

 private:
  static std::uint32_t bit(char letter) { return std::uint32_t{1} << (letter - 'A'); }

  std::uint32_t present_ = 0;
  std::uint32_t with_point_ = 0;
  std::array<double, 26> values_{};
  std::array<int, kMostCodes> g_codes_{};
  std::array<int, kMostCodes> m_codes_{};
  std::size_t g_count_ = 0;
  std::size_t m_count_ = 0;
};

/// Reads the rest of the text as words, with their variables and expressions worked out.
Block read_words(Scanner& text, const Variables& variables);

}  // namespace shoptwin::nc
