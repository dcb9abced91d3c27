#pragma once

#include "tools/api/syntax/syntax.hpp"
#include "tools/api/syntax/values.hpp"

namespace shoptwin::api {

/// Declares a command's flags, in the order of its help. Each is tied to a member of a request, whose type says how
/// many values the flag takes and how they are typed.
class SyntaxBuilder {
 public:
  SyntaxBuilder(const char* command, const char* help, const char* example) : syntax_{command, help, example} {}

  template <class Member>
  SyntaxBuilder& flag(const char* names, const char* placeholder, Member& member, const char* help) {
    tie_to(member, add(names, placeholder, help));
    return *this;
  }
  /// A flag without a value.
  SyntaxBuilder& flag(const char* name, bool& member, const char* help);
  /// --with, which many commands have.
  SyntaxBuilder& overlay_files(std::vector<std::filesystem::path>& files);

  // These four are about the flag that was declared last.
  SyntaxBuilder& required();
  /// All its values follow one use of the flag.
  SyntaxBuilder& several();
  /// An empty value counts as if the flag were left out, so that a script can pass a variable that is not set.
  SyntaxBuilder& may_be_empty();
  SyntaxBuilder& if_alone(const char* value);

  SyntaxBuilder& hidden();
  Syntax done() { return std::move(syntax_); }

 private:
  Flag& add(const char* names, const char* placeholder, const char* help);

  template <class Member>
  static void tie_to(Member& member, Flag& flag) {
    flag.read = [&member, name = flag.long_name()](const std::string& text) { read_value(name, text, member); };
    flag.write = [&member] { return Arguments{value_text(member)}; };
  }
  template <class Member>
  static void tie_to(std::optional<Member>& member, Flag& flag) {
    flag.read = [&member, name = flag.long_name()](const std::string& text) {
      read_value(name, text, member.emplace());
    };
    flag.write = [&member] { return member ? Arguments{value_text(*member)} : Arguments(); };
  }
  template <class Member>
  static void tie_to(std::vector<Member>& members, Flag& flag) {
    flag.takes = Flag::Takes::one_each_time;
    flag.read = [&members, name = flag.long_name()](const std::string& text) {
      read_value(name, text, members.emplace_back());
    };
    flag.write = [&members] {
      Arguments texts;
      for (const Member& member : members) texts.push_back(value_text(member));
      return texts;
    };
  }

  Syntax syntax_;
};

}  // namespace shoptwin::api
