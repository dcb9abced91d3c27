#pragma once

#include <fmt/core.h>

#include <map>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "planner/core/duration.hpp"

namespace shoptwin {

/// A file, or a command-line option, that values come from.
struct Source {
  std::string name;
  std::optional<Duration> time_unit;  ///< Of its bare numbers.
  /// It is an export, or a stored run. The user cannot well edit those, so progress that does not add up is mended.
  bool is_record = false;
  bool is_log = false;  ///< It is the table `actuals`, which may be longer than the others.
};

/// Where a value was written. Lines and columns count from 1; 0 is unknown.
struct Origin {
  const Source* source = nullptr;
  int line = 0;
  int column = 0;
};

enum class Severity { error, warning };

/// Something to tell the user about their input. With a code it is a finding: the input is well formed, and the answer
/// is no.
struct Diagnostic {
  Diagnostic() = default;
  Diagnostic(Severity level, const Origin& origin, std::string words, std::string finding_code = "");

  Severity severity = Severity::error;
  std::string file;
  int line = 0;
  int column = 0;
  std::string message;
  std::string code;
  /// If it is about a name that does not exist: the kind of thing, like "machine", and the name.
  std::pair<std::string, std::string> unknown;

  /// "file:line:column: error: message".
  std::string text() const;
  auto operator<=>(const Diagnostic&) const = default;
};
using Findings = std::vector<Diagnostic>;

bool has_errors(const std::vector<Diagnostic>& diagnostics);

/// The call or the input is wrong, or a result could not be written.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Diagnostic> all);
  explicit InputError(const std::string& message) : InputError(Origin{}, message) {}
  InputError(const Origin& origin, const std::string& message) : InputError({{Severity::error, origin, message}}) {}
  /// About a file as a whole.
  static InputError in_file(const std::string& file, const std::string& message);

  std::vector<Diagnostic> diagnostics;
};

/// Collects errors and warnings, so that a user gets all of them at once.
class Problems {
 public:
  template <class... Args>
  void error(const Origin& origin, fmt::format_string<Args...> text, Args&&... args) {
    add(Severity::error, origin, fmt::format(text, std::forward<Args>(args)...));
  }
  template <class... Args>
  void warning(const Origin& origin, fmt::format_string<Args...> text, Args&&... args) {
    add(Severity::warning, origin, fmt::format(text, std::forward<Args>(args)...));
  }
  void add(const Diagnostic& diagnostic);
  /// For an error that one change mends in many places, like a missing unit. Only the first with this `cause` in each
  /// file is noted, and says how many more there are.
  void add_once(const std::string& cause, const Diagnostic& error);
  /// Whether `add_once` would only count such an error, so that its message need not be made.
  bool has_cause(const std::string& cause, const Origin& origin) const;
  /// Takes over what went wrong in a part of the scenario. Each error says which, like "(in variant night-shift)".
  void add_from(const InputError& failure, std::string_view noun, const std::string& name);
  void withdraw_warnings_that_end(std::string_view words);

  std::size_t errors() const { return errors_ + repeated_errors_; }
  /// So many errors are noted that further ones are only counted.
  bool full() const { return errors_ >= kMostShown; }
  /// Throws an InputError with all that was noted, if any of it is an error.
  void stop_on_errors();
  /// What was noted so far, which is then forgotten.
  std::vector<Diagnostic> take();

 private:
  static constexpr std::size_t kMostShown = 100;
  void add(Severity severity, const Origin& origin, std::string message) {
    add({severity, origin, std::move(message)});
  }

  /// The first error with some cause, and the further lines that have it.
  struct Repeats {
    Diagnostic first;
    std::set<int> lines{};
  };

  std::vector<Diagnostic> noted_;
  std::map<std::pair<std::string, std::string>, Repeats> causes_;  ///< By file and cause.
  std::size_t errors_ = 0;
  std::size_t repeated_errors_ = 0;
  std::size_t warnings_ = 0;
};

/// The user's text in quotes, shortened and with control characters made visible.
std::string in_quotes(std::string_view text);

/// "did you mean X?" for a near match, and otherwise "use a, b or c"; empty if there is nothing to choose from.
std::string suggestion(std::string_view typed, const std::vector<std::string_view>& known);
/// "did you mean ...?", if a known name is close to what was typed.
std::optional<std::string> near_miss(std::string_view typed, const std::vector<std::string_view>& known);

}  // namespace shoptwin
