#include "scenarios/import/routing_steps.hpp"

#include "scenarios/import/column_cells.hpp"

namespace shoptwin {
namespace {

constexpr std::string_view kAlternativeWords = "alt alternate alternative alternativ backup ausweich ersatz";

bool describes_operation(const Heading& heading) {
  return (heading.has_word("operation op activity task process description desc") ||
          heading.has_syllable("vorgang arbeitsgang taetigkeit bezeichnung")) &&
         !heading.has_word("machine center centre resource workstation wc tool status") &&
         !heading.has_syllable("arbeitsplatz maschine") && !link_in(heading);
}

std::vector<std::string> telling_words(std::string_view name) {
  std::vector<std::string> words = words_of(name);
  std::erase_if(words, [](const std::string& word) {
    return is_among(word, "a an and at in of on or per the to with auf der die das mit und");
  });
  return words;
}

/// Mill and Milling are one word.
bool has_word_like(std::span<const std::string> words, const std::string& word) {
  constexpr std::size_t kShortestStem = 3;
  return std::ranges::any_of(words, [&](const std::string& other) {
    const bool one_begins_other = other.starts_with(word) || word.starts_with(other);
    return other == word ||
           (one_begins_other && std::min(word.size(), other.size()) >= kShortestStem && !all_digits(word));
  });
}

}  // namespace

bool is_sequence(const Heading& heading) {
  return is_among(heading.name, "seq seqno sequence sequenceno sequenceid sequenz reihenfolge folge folgeno");
}

std::vector<TableAccount::Choice> same_step_choices() {
  return {{"Each row is a step of its own", "same_step: in-turn"},
          {"Rows with one step are machines to choose from", "same_step: candidates"}};
}

std::optional<StepLink> link_in(const Heading& heading) {
  if (heading.has_word("next successor successors following") || heading.has_syllable("naechst nachfolg"))
    return StepLink::next;
  if (heading.has_word("previous prev predecessor predecessors preceding blocked depends") ||
      heading.has_syllable("vorherig vorgaenger"))
    return StepLink::previous;
  return std::nullopt;
}

OperationNames::OperationNames(const OpenTable& table) : table_(table) {
  const Header& header = table.header;
  if (const Column* step = header.find("step")) steps_may_share_number_ = is_sequence(header.heading(*step));
  if (const Column* name = header.find("name")) name_places_.push_back(name->place);
  for (std::size_t place = 0; place < header.headings.size(); ++place) {
    const Heading& heading = header.headings[place];
    if (!header.is_taken(place) && heading.has_word(kAlternativeWords)) {
      alternative_places_.push_back(place);
    } else if (table.is_free(place) && describes_operation(heading) &&
               any_cell(table, place, std::not_fn(looks_like_number))) {
      name_places_.push_back(place);
    }
  }
}

OperationNames::Comparison OperationNames::compare(std::size_t row, std::size_t other) const {
  const Grid& grid = table_.grid;
  const bool is_marked = std::ranges::any_of(alternative_places_, [&](std::size_t place) {
    return grid.cell(row, place).text != grid.cell(other, place).text;
  });
  Comparison found;
  for (const std::size_t place : name_places_) {
    const std::string_view one = grid.cell(row, place).as_shown();
    const std::string_view two = grid.cell(other, place).as_shown();
    if (one == two || one.empty() || two.empty() || spelling_key(one) == spelling_key(two)) continue;
    std::vector<std::string> shorter = telling_words(one);
    std::vector<std::string> longer = telling_words(two);
    if (shorter.size() > longer.size()) shorter.swap(longer);
    const auto is_shared = [&](const std::string& word) { return has_word_like(longer, word); };
    const auto says_alternative = [](const std::string& word) { return is_among(word, kAlternativeWords); };
    // An operation's number stands for one operation, so there a single word in common is enough.
    const bool overlap =
        steps_may_share_number_ ? std::ranges::all_of(shorter, is_shared) : std::ranges::any_of(shorter, is_shared);
    const bool are_similar = is_marked || overlap || std::ranges::any_of(shorter, says_alternative) ||
                             std::ranges::any_of(longer, says_alternative);
    const Likeness likeness = are_similar ? Likeness::similar : Likeness::different;
    if (likeness > found.likeness) found = {likeness, fmt::format("{} and {}", in_quotes(one), in_quotes(two))};
  }
  return found;
}

}  // namespace shoptwin
