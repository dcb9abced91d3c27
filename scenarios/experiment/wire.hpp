#pragma once

#include <cereal/archives/binary.hpp>
#include <cereal/types/chrono.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

namespace shoptwin {

/// Values as the bytes that pass between a worker and its parent. Both are one program, so no version is needed.
template <class... Values>
std::string packed(const Values&... values) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive archive(stream);
  archive(values...);
  return std::move(stream).str();
}

template <class... Values>
void unpack(std::string bytes, Values&... values) {
  std::istringstream stream(std::move(bytes));
  cereal::BinaryInputArchive archive(stream);
  archive(values...);
}

/// Passes a vector of plain structs as one block.
template <class Archive, class Vector>
void as_block(Archive& archive, Vector& items) {
  static_assert(std::is_trivially_copyable_v<typename Vector::value_type>);
  std::size_t count = items.size();
  archive(count);
  items.resize(count);
  archive(cereal::binary_data(items.data(), count * sizeof(typename Vector::value_type)));
}

}  // namespace shoptwin
