#include "planner/geometry/model_bytes.hpp"

#include <fmt/core.h>

#include <cereal/archives/binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "planner/core/random_stream.hpp"

namespace shoptwin::geometry {
namespace {

/// The first line names the layout, whose number must rise with any change to a `serialize`, and has a checksum.
std::string first_line_for(std::string_view body) { return fmt::format("shoptwin model 1 {:016x}\n", name_key(body)); }

}  // namespace

std::string bytes_of(const Model& model) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive archive(stream);
  archive(model);
  const std::string body = std::move(stream).str();
  return first_line_for(body) + body;
}

std::optional<Model> model_from(const std::string& bytes) {
  std::string body = bytes.substr(bytes.find('\n') + 1);
  if (!bytes.starts_with(first_line_for(body))) return std::nullopt;
  std::istringstream stream(std::move(body));
  cereal::BinaryInputArchive archive(stream);
  Model model;
  archive(model);
  return model;
}

}  // namespace shoptwin::geometry
