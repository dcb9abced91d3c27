// The only file that uses CLI11, which is slow to compile.
#include "tools/cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <deque>

#include "scenarios/document/diagnostics.hpp"
#include "scenarios/document/spelling.hpp"

namespace shoptwin::cli {
namespace {

/// In lines that fit a terminal beside the column of flags.
std::string wrapped(std::string help) {
  constexpr std::size_t kWidth = 90;
  for (std::size_t line = 0; help.size() - line > kWidth;) {
    const std::size_t space = help.rfind(' ', line + kWidth);
    if (space == std::string::npos || space < line) break;
    help[space] = '\n';
    line = space + 1;
  }
  return help;
}

/// A command as CLI11 knows it. CLI11 only sorts the words by flag; the syntax says what they mean.
class DeclaredCommand {
 public:
  DeclaredCommand(CLI::App& app, const api::Syntax& syntax)
      : syntax_(syntax), command_(app.add_subcommand(syntax.command, syntax.help)), typed_(syntax.flags.size()) {
    command_->group(syntax.is_hidden ? "" : "Commands");
    command_->footer(fmt::format("Example:\n  shoptwin {} {}\n", syntax.command, syntax.example));
    for (std::size_t i = 0; i < typed_.size(); ++i) declare(syntax.flags[i], typed_[i]);
  }

  bool is_named() const { return command_->parsed(); }

  void fill_request() const {
    for (std::size_t i = 0; i < typed_.size(); ++i) {
      const api::Flag& flag = syntax_.flags[i];
      const Typed& typed = typed_[i];
      if (typed.is_on || (flag.takes == Takes::one && typed.option->count() > 0)) flag.read(typed.value);
      for (const std::string& value : typed.values) flag.read(value);
    }
  }

 private:
  using Takes = api::Flag::Takes;

  /// What was typed for one flag. CLI11 fills the member that suits the number of its values.
  struct Typed {
    CLI::Option* option = nullptr;
    bool is_on = false;
    std::string value;
    std::vector<std::string> values;
  };

  void declare(const api::Flag& flag, Typed& typed) {
    if (flag.takes == Takes::nothing) {
      typed.option = command_->add_flag(flag.names, typed.is_on, wrapped(flag.help));
      return;
    }
    typed.option = flag.takes == Takes::one ? command_->add_option(flag.names, typed.value, wrapped(flag.help))
                                            : command_->add_option(flag.names, typed.values, wrapped(flag.help));
    typed.option->type_name(flag.placeholder)->required(flag.is_required);
    if (flag.takes == Takes::one_each_time) typed.option->allow_extra_args(false);
    if (!flag.value_if_alone.empty()) typed.option->expected(0, 1)->default_str(flag.value_if_alone);
  }

  const api::Syntax& syntax_;
  CLI::App* command_;
  std::vector<Typed> typed_;
};

/// What to say of a word that is no command or flag.
std::string unknown_word(const CLI::App& app, const std::string& word) {
  const auto given = app.get_subcommands();
  std::vector<std::string> names;
  if (given.empty()) {
    for (const CLI::App* command : app.get_subcommands({})) {
      if (!command->get_group().empty()) names.push_back(command->get_name());
    }
  } else {
    for (const CLI::Option* option : given[0]->get_options()) {
      for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    }
  }
  const std::string hint = suggestion(word.substr(0, word.find('=')), {names.begin(), names.end()});
  if (given.empty()) return fmt::format("there is no command {}; {}", in_quotes(word), hint);
  if (word.starts_with('-')) return fmt::format("`{}` has no flag {}; {}", given[0]->get_name(), in_quotes(word), hint);
  return fmt::format("{} is one word too many; put a value with spaces in quotes, and further files behind --with",
                     in_quotes(word));
}

}  // namespace

std::optional<std::size_t> read_command_line(int count, const char* const* arguments,
                                             const std::vector<api::Syntax>& syntaxes) {
  CLI::App app("Shoptwin plans the setups of machined parts, and simulates the shop that makes them.", "shoptwin");
  app.set_help_flag("-h,--help", "Show this help");
  app.set_version_flag("--version", "shoptwin " SHOPTWIN_VERSION, "Show the version");
  app.require_subcommand(0, 1)->allow_extras();
  app.get_formatter()->column_width(28);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("REQUIRED", "");
  app.get_formatter()->label("Positionals", "Arguments");
  std::deque<DeclaredCommand> commands;
  for (const api::Syntax& syntax : syntaxes) commands.emplace_back(app, syntax);
  app.footer(
      "To begin:\n  shoptwin init --from orders.csv routings.csv\n  shoptwin run shop.yaml --report report.html\n"
      "Or in a browser:\n  shoptwin serve .\n\n"
      "Exit codes: 0 done; 1 the answer is no, as when a check fails; 2 the command or its input is wrong.\n"
      "`shoptwin COMMAND --help` lists a command's flags.\n");
  try {
    app.parse(count, arguments);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    const auto given = app.get_subcommands();
    if (app.remaining_size(true) == 0) {
      throw InputError(
          fmt::format("{}; see `shoptwin {}--help`", error.what(), given.empty() ? "" : given[0]->get_name() + " "));
    }
  }
  if (const auto extra = app.remaining(true); !extra.empty()) throw InputError(unknown_word(app, extra.front()));
  for (std::size_t i = 0; i < commands.size(); ++i) {
    if (!commands[i].is_named()) continue;
    commands[i].fill_request();
    return i;
  }
  throw InputError("name a command.\n\n" + std::string(trimmed(app.help())));
}

}  // namespace shoptwin::cli
