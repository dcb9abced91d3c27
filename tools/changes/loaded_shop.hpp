#pragma once

#include "scenarios/load/scenario.hpp"
#include "tools/changes/stack.hpp"

namespace shoptwin::changes {

/// Where the scenario is, and what the page's overlay is called. The overlay's text is given, and never read from
/// there.
struct ShopFiles {
  std::string scenario;
  Overlays overlays;  ///< Those that `serve` was started with.
  std::string overlay_name;
};

/// The text of the page's overlay. `reading` has its `start`, `tables` and `amend_tables`; `stack` may be null.
std::string overlay_text(const Json& reading, const Stack* stack);

/// A scenario as far as it could be loaded.
struct LoadedShop {
  std::optional<Document> document;          ///< None if its YAML is not sound.
  bool has_values = false;                   ///< Its tables could be read too.
  std::shared_ptr<const Scenario> scenario;  ///< Null if there is any error.
  std::vector<Diagnostic> messages;
};

/// Reads only the files and tables, and makes no scenario of them.
LoadedShop load_tree(const ShopFiles& files, const std::string& overlay);
/// Loads and checks it as `run --with` would.
LoadedShop load_shop(const ShopFiles& files, const std::string& overlay);

/// Reads the scenario's own variants and options, and gives the tree that each was read from. Throws an InputError.
/// The trees point into the document.
std::vector<Node> read_own_variants(const Document& document);

}  // namespace shoptwin::changes
