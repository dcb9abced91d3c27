#include <cstdint>
#include <cstdlib>

#include "scenarios/document/text_file.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/load/variants.hpp"

// The input is a scenario; behind a first form feed comes an overlay, and behind a second a --set.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace shoptwin;
  const std::string text(reinterpret_cast<const char*>(data), size);
  if (!is_utf8(text) || text.find_first_of(std::string_view("\0\r", 2)) != std::string::npos) return 0;
  std::vector<std::string> pieces(1);
  for (const char letter : text) letter == '\f' ? pieces.emplace_back() : pieces.back() += letter;
  std::vector<Variant> variants;
  Problems problems;
  try {
    // The folder does not exist, so that relative includes find nothing.
    Document document = Document::from_text(pieces[0], "/nonexistent/shop.yaml", problems);
    if (pieces.size() > 1) document = document.with_text(pieces[1], "/nonexistent/overlay.yaml", problems);
    if (pieces.size() > 2) document = document.with(Overlays{{}, {pieces[2]}}, problems);
    variants = read_variants(document, {}, problems);
    check_for_simulation(*variants.back().scenario, problems);
  } catch (const InputError&) {
    return 0;
  }
  // What is stored of a scenario must read back, and be written the same again.
  Problems again;
  const std::string stored = yaml_document(variants.back().scenario->document.root());
  const Scenario read = read_scenario(Document::from_text(stored, "stored", again), again);
  if (yaml_document(read.document.root()) != stored) std::abort();
  return 0;
}
