// The server's reader of what a page sends. libmicrohttpd parses HTTP itself, with the address and the cookies.
#include "tests/fuzz/harnesses.hpp"
#include "tools/server/form.hpp"

namespace shoptwin::fuzz {

// The input is a request's body. The name of each field says what it is read as.
void forms(const std::string& input) {
  constexpr int kMost = 100;
  try {
    const serve::Form form(serve::object_in(input));
    if (form.has("word")) form.one_of("word", {"yes", "no"});
    if (form.has("whole")) require(form.whole("whole", 0, kMost) <= kMost);
    if (form.has("money")) require(form.money("money") >= 0);
    if (form.has("clock")) form.clock_time("clock");
    if (form.has("moment")) form.moment("moment");
  } catch (const serve::Refusal& refusal) {
    require(*refusal.what() != '\0');
  }
}

}  // namespace shoptwin::fuzz
