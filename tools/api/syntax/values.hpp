#pragma once

// How each type of value is typed. `read_value` throws an InputError that names the flag, and `value_text` gives a text
// that reads back as the value.

#include "tools/api/requests.hpp"

namespace shoptwin::api {

void read_value(const std::string& flag, const std::string& text, std::string& value);
void read_value(const std::string& flag, const std::string& text, std::filesystem::path& value);
void read_value(const std::string& flag, const std::string& text, int& value);
void read_value(const std::string& flag, const std::string& text, std::int64_t& value);
/// An amount of money.
void read_value(const std::string& flag, const std::string& text, double& value);
void read_value(const std::string& flag, const std::string& text, Duration& value);
void read_value(const std::string& flag, const std::string& text, DurationOrZero& value);
void read_value(const std::string& flag, const std::string& text, DriveValue& value);
void read_value(const std::string& flag, const std::string& text, Quantities& value);
/// For "auto" it looks at the environment, in which Slurm and mpirun give each process its place.
void read_value(const std::string& flag, const std::string& text, ShardChoice& value);

std::string value_text(const std::string& value);
std::string value_text(const std::filesystem::path& value);
std::string value_text(int value);
std::string value_text(std::int64_t value);
/// To the cent.
std::string value_text(double value);
std::string value_text(Duration value);
std::string value_text(DurationOrZero value);
std::string value_text(DriveValue value);
std::string value_text(const Quantities& value);
std::string value_text(const ShardChoice& value);

// An enumeration is typed as one of its names, in any letter case.

inline std::span<const std::string_view> names_of(Algorithm /*any*/) { return kAlgorithmNames; }
inline std::span<const std::string_view> names_of(PeriodLength /*any*/) { return kPeriodNames; }
inline std::span<const std::string_view> names_of(ShopObjective /*any*/) { return kShopObjectiveNames; }
inline std::span<const std::string_view> names_of(RemedyObjective /*any*/) { return kRemedyObjectiveNames; }
inline std::span<const std::string_view> names_of(ScreenPart /*any*/) { return kScreenPartNames; }

/// Throws an InputError if the text is none of the names.
std::size_t place_among(std::span<const std::string_view> names, const std::string& flag, const std::string& text);

template <class Enum>
requires std::is_enum_v<Enum>
void read_value(const std::string& flag, const std::string& text, Enum& value) {
  value = static_cast<Enum>(place_among(names_of(value), flag, text));
}

template <class Enum>
requires std::is_enum_v<Enum> std::string value_text(Enum value) {
  return std::string(names_of(value)[static_cast<std::size_t>(value)]);
}

}  // namespace shoptwin::api
