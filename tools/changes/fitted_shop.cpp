#include "tools/changes/fitted_shop.hpp"

#include <algorithm>

#include "scenarios/document/spelling.hpp"
#include "tools/changes/edit_words.hpp"
#include "tools/changes/form_changes.hpp"
#include "tools/changes/new_changes.hpp"
#include "tools/changes/places.hpp"

namespace shoptwin::changes {
namespace {

/// The change that an error is in, and where in it.
struct Blame {
  std::size_t change = 0;
  Path path;
};

std::string error_in_words(const Path& path, const Diagnostic& error) {
  const Path thing(path.begin(), path.begin() + std::min<std::ptrdiff_t>(2, std::ssize(path)));
  return fmt::format("{}{}.", thing.empty() ? "" : fmt::format("For {}, ", path_in_words(thing)), error.message);
}

class Fitter {
 public:
  Fitter(const ShopFiles& files, const Json& request) : files_(files), request_(request) {
    shop_.changes = request.value("changes", Json::array());
    shop_.first_new = shop_.changes.size();
  }

  FittedShop fit() && {
    const Json asked = request_.value("new_changes", Json::array());
    shop_.overlay = overlay_text(request_.at("reading"), nullptr);
    if (!shop_.changes.empty() || !asked.empty() || !request_.value("variants", Json::array()).empty())
      shop_.files = load_tree(files_, shop_.overlay);
    if (!shop_.files.document || !shop_.files.has_values) {
      shop_.whole = load_shop(files_, shop_.overlay);
      if (!asked.empty()) refuse_for_errors();
      return std::move(shop_);
    }
    stack_up();
    for (const Json& change : asked) add_new(change, *shop_.files.document);
    do {
      load_whole();
    } while (!shop_.whole.scenario && leave_out_a_change());
    if (must_stay_sound()) check_new_changes();
    return std::move(shop_);
  }

 private:
  bool is_new(std::size_t change) const { return change >= shop_.first_new; }
  Stack& stack() { return shop_.stack.value(); }
  bool must_stay_sound() const { return shop_.changes.size() > shop_.first_new && request_.value("is_sound", false); }
  bool was_misfit(std::size_t change) const {
    return contains(request_.value("misfits", Json::array()), shop_.changes[change].value("id", Json()));
  }

  [[noreturn]] static void refuse(const Misfit& misfit) {
    Json finding = finding_at({}, misfit.what());
    finding["field"] = misfit.field;
    throw Refused{Json::array({finding})};
  }

  void leave_out(std::size_t change, const Misfit& misfit) {
    if (is_new(change)) refuse(misfit);
    reasons_[change] = misfit.what();
  }

  /// Lays all changes over the files, but for those with a reason to be left out.
  void stack_up() {
    shop_.stack.emplace(shop_.files.document.value().root());
    shop_.effects.clear();
    for (std::size_t change = 0; change < shop_.changes.size(); ++change) {
      try {
        if (reasons_.contains(change)) throw Misfit(reasons_.at(change));
        shop_.effects.push_back(stack().add(shop_.changes[change], is_new(change)));
      } catch (const Misfit& misfit) {
        if (is_new(change)) refuse(misfit);
        shop_.effects.push_back({.standing = Standing::misfit, .note = misfit.what()});
      }
    }
  }

  /// Completing a change may load the shop beneath it, which a change that is known to bring an error would prevent.
  Stack stack_without_misfits(const Document& files) {
    if (request_.value("misfits", Json::array()).empty()) return stack();
    Stack sound(files.root());
    for (std::size_t change = 0; change < shop_.changes.size(); ++change) {
      if (!was_misfit(change) && shop_.effects[change].standing != Standing::misfit)
        sound.add(shop_.changes[change], false);
    }
    return sound;
  }

  void add_new(const Json& asked, const Document& files) {
    try {
      for (Json& change : completed(asked, files, stack_without_misfits(files))) {
        shop_.effects.push_back(stack().add(change, true));
        shop_.changes.push_back(std::move(change));
      }
    } catch (const Misfit& misfit) {
      refuse(misfit);
    }
  }

  void load_whole() {
    const std::size_t known = reasons_.size();
    for (std::size_t change = 0; change < shop_.changes.size(); ++change) {
      try {
        if (shop_.effects[change].standing == Standing::in_force)
          check_in_whole_shop(shop_.changes[change], shop_.effects[change].overlay, stack().shop());
      } catch (const Misfit& misfit) {
        leave_out(change, misfit);
      }
    }
    if (reasons_.size() > known) stack_up();
    shop_.overlay = overlay_text(request_.at("reading"), &stack());
    shop_.whole = load_shop(files_, shop_.overlay);
  }

  /// The overlay's text has the same shape as the stack's overlay, whose values know their changes.
  std::optional<Blame> blame_for(const Diagnostic& error, const Node& written) {
    const std::optional<Path> path = path_to(written, error);
    const Node* node = path ? node_along(stack().overlay(), *path) : nullptr;
    for (std::size_t change = shop_.changes.size(); change-- > 0;) {
      const Effect& effect = shop_.effects[change];
      if (effect.standing == Standing::misfit) continue;
      if (shop_.changes[change].at("kind") == "plans" && shop_.changes[change].at("file") == error.file)
        return Blame{change, {}};
      if (!path || node == nullptr) continue;
      // Several changes may add to one list, so there the item says whose it is. Elsewhere the last to set it is to
      // blame.
      if (!contains(*path, "add") && node_along(effect.overlay, *path) != nullptr) return Blame{change, *path};
      if (node->origin.source != nullptr && node->origin.source == effect.overlay.origin.source)
        return Blame{
            change,
            path_to(effect.overlay, node->origin.source->name, node->origin.line, node->origin.column).value_or(*path)};
    }
    return std::nullopt;
  }

  /// Calls `visit` with each error of the whole shop, and the change that it is in, if it is in one.
  template <class Visit>
  void for_each_error(Visit visit) {
    const Source source{files_.overlay_name, {}};
    Problems unheard;
    const Node written = read_yaml(shop_.overlay, source, unheard, Author::program);
    for (const Diagnostic& error : shop_.whole.messages) {
      if (error.severity == Severity::error) visit(error, shop_.stack ? blame_for(error, written) : std::nullopt);
    }
  }

  /// False if no earlier change is at fault.
  bool leave_out_a_change() {
    const std::size_t known = reasons_.size();
    bool is_new_at_fault = false;
    for_each_error([&](const Diagnostic& error, const std::optional<Blame>& blame) {
      // A name that an earlier change uses can only be missing because a new one removes it.
      const bool is_removal = blame && must_stay_sound() && !error.unknown.first.empty() && !was_misfit(blame->change);
      is_new_at_fault = is_new_at_fault || is_removal || (blame && is_new(blame->change));
      if (blame && !is_new(blame->change)) reasons_.try_emplace(blame->change, error_in_words(blame->path, error));
    });
    if (is_new_at_fault) refuse_for_errors();
    if (reasons_.size() > known) {
      stack_up();
      return true;
    }
    return shop_.whole.has_values && !must_stay_sound() && leave_out_by_trial();
  }

  /// An error may show in the files and be a change's fault, as where a crew was made too small for a new routing.
  bool leave_out_by_trial() {
    // Each trial loads the shop again.
    constexpr int kMostTrials = 20;
    const std::string message =
        std::ranges::find(shop_.whole.messages, Severity::error, &Diagnostic::severity)->message;
    int trials = 0;
    for (std::size_t change = shop_.first_new; change-- > 0 && trials < kMostTrials;) {
      if (shop_.effects[change].standing != Standing::in_force ||
          !is_among(shop_.changes[change].at("kind").get<std::string>(), "edit machine person fixture"))
        continue;
      ++trials;
      reasons_[change] = fmt::format("It does not go with the rest of the shop: {}.", message);
      stack_up();
      if (load_shop(files_, overlay_text(request_.at("reading"), &stack())).scenario) return true;
      reasons_.erase(change);
    }
    if (trials > 0) stack_up();
    return false;
  }

  [[noreturn]] void refuse_for_errors() {
    Json findings = Json::array();
    const std::optional<Document>& document = shop_.whole.document;
    for_each_error([&](const Diagnostic& error, const std::optional<Blame>& blame) {
      const std::optional<Path> path = blame ? blame->path : document ? path_to(document->root(), error) : std::nullopt;
      findings.push_back(finding_at(path.value_or(Path()), error.message));
      if (error.file != files_.overlay_name) findings.back().update({{"file", error.file}, {"line", error.line}});
      if (!error.unknown.first.empty()) findings.back()["unknown"] = error.unknown.second;
    });
    throw Refused{findings};
  }

  void check_new_changes() {
    if (!shop_.whole.scenario) refuse_for_errors();
    for (std::size_t change = 0; change < shop_.first_new; ++change) {
      if (shop_.effects[change].standing == Standing::misfit && !was_misfit(change)) {
        refuse(Misfit(fmt::format("That does not go with an earlier change, “{}”. {} Take that change back first.",
                                  shop_.changes[change].at("words").get<std::string>(), shop_.effects[change].note)));
      }
    }
    const auto has_variants = [](const Effect& effect) {
      return effect.overlay.without({"what_if", "sweep", "options"}).entries().size() < effect.overlay.entries().size();
    };
    if (std::ranges::none_of(std::span(shop_.effects).subspan(shop_.first_new), has_variants)) return;
    try {
      read_own_variants(shop_.whole.document.value());
    } catch (const InputError& error) {
      shop_.whole.messages = error.diagnostics;
      refuse_for_errors();
    }
  }

  const ShopFiles& files_;
  const Json& request_;
  FittedShop shop_;
  std::map<std::size_t, std::string> reasons_;  ///< For the changes that bring an error.
};

}  // namespace

FittedShop fitted_shop(const ShopFiles& files, const Json& request) { return Fitter(files, request).fit(); }

}  // namespace shoptwin::changes
