#include "tools/api/syntax/syntax.hpp"

#include <algorithm>

namespace shoptwin::api {
namespace {

void add_words(const Flag& flag, Arguments& words) {
  const std::string name = flag.names.substr(0, flag.names.find(','));
  const std::vector<std::string> values = flag.write();
  const bool names_each_value = !flag.is_positional() && flag.takes != Flag::Takes::several;
  if (!flag.is_positional() && !names_each_value) words.push_back(name);
  for (const std::string& value : values) {
    if (flag.takes == Flag::Takes::nothing) {
      words.push_back(name);
    } else if (!value.starts_with('-')) {
      if (names_each_value) words.push_back(name);
      words.push_back(value);
    } else {
      // A user's text must not pass for a flag. Values that stand without a flag's name are names of files.
      words.push_back((names_each_value ? flag.long_name() + "=" : "./") + value);
    }
  }
}

std::string quoted_for_shell(const std::string& word) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("-_./=:,+%@").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return quoted + "'";
}

}  // namespace

Arguments arguments_from(const Syntax& syntax, const Syntax& defaults) {
  Arguments words{syntax.command};
  Arguments further;
  for (std::size_t i = 0; i < syntax.flags.size(); ++i) {
    const Flag& flag = syntax.flags[i];
    if (!flag.is_required && flag.write() == defaults.flags[i].write()) continue;
    // The overlays follow the scenario's file, because together they say which shop is meant.
    add_words(flag, flag.is_positional() || flag.names == "--with" ? words : further);
  }
  words.insert(words.end(), further.begin(), further.end());
  return words;
}

std::string command_text(const Arguments& arguments) {
  std::string text = "shoptwin";
  for (const std::string& word : arguments) text += " " + quoted_for_shell(word);
  return text;
}

}  // namespace shoptwin::api
