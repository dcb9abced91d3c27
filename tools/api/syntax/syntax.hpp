#pragma once

#include <functional>
#include <string>
#include <vector>

namespace shoptwin::api {

/// The words of a command line, without the program's name.
using Arguments = std::vector<std::string>;

/// A flag or a positional argument, tied to the member of a request that it stands for.
struct Flag {
  enum class Takes {
    nothing,
    one,
    one_each_time,  ///< It is repeated for each value, so that it cannot swallow the file behind it.
    several
  };

  std::string names;        ///< Like "--db" or "-o,--output"; for a positional argument, like "FILE".
  std::string placeholder;  ///< Stands for the value in the help.
  std::string help;
  Takes takes = Takes::one;
  /// Puts one typed value into the member, or throws an InputError. A flag that takes nothing gets an empty text.
  std::function<void(const std::string&)> read{};
  /// The member's values as they would be typed.
  std::function<std::vector<std::string>()> write{};
  bool is_required = false;
  std::string value_if_alone{};  ///< If not empty, the flag may stand without a value, and then has this one.

  bool is_positional() const { return !names.starts_with('-'); }
  std::string long_name() const { return names.substr(names.find(',') + 1); }
};

/// How one request is written as a command line. The program reads its arguments by this, and the server writes the
/// commands of its jobs by it, so the two cannot disagree. The request must outlive it.
struct Syntax {
  std::string command;
  std::string help;
  std::string example;  ///< What follows the command.
  std::vector<Flag> flags{};
  bool is_hidden = false;  ///< It is left out of the help, and of suggestions.
};

/// The command line for the request that `syntax` is tied to. A flag is left out if it has the same value in
/// `defaults`, which is tied to an untouched request of the same type.
Arguments arguments_from(const Syntax& syntax, const Syntax& defaults);

/// The command as one would type it in a shell. It is only ever shown, and never given to a shell.
std::string command_text(const Arguments& arguments);

}  // namespace shoptwin::api
