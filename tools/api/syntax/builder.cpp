#include "tools/api/syntax/builder.hpp"

namespace shoptwin::api {

Flag& SyntaxBuilder::add(const char* names, const char* placeholder, const char* help) {
  syntax_.flags.push_back({names, placeholder, help});
  return syntax_.flags.back();
}

SyntaxBuilder& SyntaxBuilder::flag(const char* name, bool& member, const char* help) {
  Flag& added = add(name, "", help);
  added.takes = Flag::Takes::nothing;
  added.read = [&member](const std::string&) { member = true; };
  added.write = [&member] { return Arguments(member ? 1 : 0); };
  return *this;
}

SyntaxBuilder& SyntaxBuilder::overlay_files(std::vector<std::filesystem::path>& files) {
  return flag("--with", "FILE", files, "Apply the changes in this file (an overlay) to the scenario; repeatable");
}

SyntaxBuilder& SyntaxBuilder::required() {
  syntax_.flags.back().is_required = true;
  return *this;
}

SyntaxBuilder& SyntaxBuilder::several() {
  syntax_.flags.back().takes = Flag::Takes::several;
  return *this;
}

SyntaxBuilder& SyntaxBuilder::may_be_empty() {
  Flag& last = syntax_.flags.back();
  last.read = [read = last.read](const std::string& text) {
    if (!text.empty()) read(text);
  };
  return *this;
}

SyntaxBuilder& SyntaxBuilder::if_alone(const char* value) {
  syntax_.flags.back().value_if_alone = value;
  return *this;
}

SyntaxBuilder& SyntaxBuilder::hidden() {
  syntax_.is_hidden = true;
  return *this;
}

}  // namespace shoptwin::api
