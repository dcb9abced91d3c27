#pragma once

#include <span>

#include "reports/text/json_text.hpp"
#include "tools/server/http.hpp"

namespace shoptwin::serve {

/// A request's body, which must be a JSON object within the limits that docs/limits.md states. Throws a Refusal.
Json object_in(const std::string& body);

/// The fields of a request. Each is a text, a number, a truth value or a list of those, and `false` counts as absent.
/// Whatever is not as asked throws a Refusal about that field.
class Form {
 public:
  /// It leaves out the members that are objects, or lists of them.
  explicit Form(const Json& fields);
  /// The fields of an address.
  explicit Form(const Request::Values& query);

  /// It is there, and not empty.
  bool has(const std::string& name) const { return !texts(name).empty(); }
  const std::vector<std::string>& texts(const std::string& name) const;
  std::string text(const std::string& name) const;
  std::string text_or(const std::string& name, const std::string& otherwise) const {
    return has(name) ? text(name) : otherwise;
  }
  std::string one_of(const std::string& name, std::initializer_list<std::string_view> words) const;
  /// The value of an enumeration, whose names these are.
  template <class Enum>
  Enum choice(const std::string& name, std::span<const std::string_view> names) const {
    return static_cast<Enum>(place_among(name, names));
  }
  int whole(const std::string& name, int least, int most) const;
  int id(const std::string& name) const { return whole(name, 1, std::numeric_limits<int>::max()); }
  double money(const std::string& name) const;
  /// Like "2027-03-06 06:00", or a date alone. Such texts compare as their times do.
  std::string moment(const std::string& name) const;
  /// Like "22:00".
  std::string clock_time(const std::string& name) const;

 private:
  std::size_t place_among(const std::string& name, std::span<const std::string_view> words) const;
  void add(const std::string& name, const std::string& text);

  std::map<std::string, std::vector<std::string>> fields_;
};

/// The entry of a list from `shop_facts` that the field names. `noun` is like "machine".
const Json& thing_named(const Json& things, const Form& form, const std::string& field, std::string_view noun);

}  // namespace shoptwin::serve
