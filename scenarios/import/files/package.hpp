#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>

#include "scenarios/document/diagnostics.hpp"

struct zip;

namespace shoptwin {

/// An xlsx or ods file: XML parts in a zip archive.
class Package {
 public:
  /// An element as it opens. Names are without their prefixes.
  struct Element {
    std::string_view name;
    const char** attributes;
    std::string_view text_before;  ///< Since the last tag.
    std::string_view operator[](std::string_view attribute) const;
  };
  using Opens = std::function<void(const Element&)>;
  /// Gets an element's name, and the text since the last tag.
  using Closes = std::function<void(std::string_view, const std::string&)>;

  /// The bytes must outlive it.
  Package(const std::string& bytes, const Source& source);

  /// False if there is no such part. Throws an InputError if it is damaged or too large.
  bool read(const std::string& part, const Opens& opens, const Closes& closes = {}) const;
  bool is_open_document() const { return parts_.contains("content.xml"); }
  InputError damaged() const;

 private:
  const Source& source_;
  std::shared_ptr<zip> archive_;
  std::map<std::string, std::size_t> parts_;  ///< By name in lower case.
};

}  // namespace shoptwin
