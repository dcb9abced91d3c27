#pragma once

#include <cmath>
#include <cstdint>
#include <pcg_random.hpp>
#include <string_view>

namespace shoptwin {

/// A well-mixed 64-bit key for `value` under `key`; the finalizer is SplitMix64's.
constexpr std::uint64_t subkey(std::uint64_t key, std::uint64_t value) {
  std::uint64_t z = key + (value + 1) * 0x9e3779b97f4a7c15ULL;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
  return z ^ (z >> 31);
}

/// The key of a name, the same on every platform.
constexpr std::uint64_t name_key(std::string_view name) {
  std::uint64_t key = name.size();
  for (const char letter : name) key = subkey(key, static_cast<unsigned char>(letter));
  return key;
}

/// The random numbers of a search: the same seed gives the same numbers on every platform.
class RandomStream {
 public:
  explicit RandomStream(std::uint64_t seed) : engine_(subkey(seed, 0)) {}

  /// A whole number from 0 to count - 1.
  int below(std::size_t count) { return static_cast<int>((std::uint64_t{engine_()} * count) >> 32); }
  /// A number between 0 and 1, both excluded.
  double share() { return (engine_() + 0.5) / 4294967296.0; }
  bool chance(double probability) { return share() < probability; }
  /// How much worse a step may be and still be taken, at a temperature of 1.
  double tolerance() { return -std::log(share()); }
  template <class Range>
  const auto& pick(const Range& range) {
    return range[below(range.size())];
  }

 private:
  pcg32 engine_;
};

}  // namespace shoptwin
