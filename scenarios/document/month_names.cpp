// The names are those of the Unicode CLDR, as the ICU library has them. They are read from its resource bundles,
// because ICU's date formatters are in a further shared library, which every command would have to load.
#include "scenarios/document/month_names.hpp"

#include <unicode/ures.h>

#include <algorithm>
#include <map>
#include <memory>
#include <set>
#include <string>

#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"

namespace shoptwin {
namespace {

/// Two letters could begin too many words.
constexpr std::size_t kShortestMonthName = 3;

using Bundle = std::unique_ptr<UResourceBundle, decltype(&ures_close)>;

/// Null if there is no such key.
Bundle bundle_under(const Bundle& parent, const char* key) {
  UErrorCode status = U_ZERO_ERROR;
  Bundle child(parent ? ures_getByKey(parent.get(), key, nullptr, &status) : nullptr, ures_close);
  if (U_FAILURE(status)) child.reset();
  return child;
}

std::string word_key(std::string_view word) {
  std::string key = without_accents(word);
  while (key.ends_with('.')) key.pop_back();
  return key;
}

/// Each name under `list`, which is "monthNames" or "dayNames", with its place in the year or week.
std::vector<std::pair<std::string, int>> names_in_locale(const std::string& locale, const char* list) {
  UErrorCode status = U_ZERO_ERROR;
  const Bundle root(ures_openDirect(nullptr, locale.c_str(), &status), ures_close);
  const Bundle all = bundle_under(bundle_under(bundle_under(root, "calendar"), "gregorian"), list);
  std::vector<std::pair<std::string, int>> found;
  // Many languages decline a month's name within a date.
  for (const char* context : {"format", "stand-alone"}) {
    for (const char* width : {"wide", "abbreviated"}) {
      const Bundle names = bundle_under(bundle_under(all, context), width);
      for (int place = 0; names && place < ures_getSize(names.get()); ++place) {
        std::int32_t length = 0;
        status = U_ZERO_ERROR;
        const UChar* name = ures_getStringByIndex(names.get(), place, &length, &status);
        if (U_SUCCESS(status)) found.emplace_back(word_key(from_utf16(std::u16string_view(name, length))), place);
      }
    }
  }
  return found;
}

struct CalendarWords {
  std::map<std::string, std::map<int, Languages>, std::less<>> months;
  std::set<std::string, std::less<>> weekdays;

  CalendarWords() {
    for (const std::string_view language : kDateLanguages) add(std::string(language));
    for (const char* variant : {"de_AT", "sr_Latn"}) add(variant);
    // The CLDR lacks the abbreviation that Windows and SAP use, and the spelling without an umlaut.
    constexpr int kMarch = 3;
    for (const char* name : {"mrz", "maerz"}) months[name][kMarch].set(place_of("de"));
  }

  static std::size_t place_of(std::string_view locale) {
    return std::ranges::find(kDateLanguages, locale.substr(0, locale.find('_'))) - kDateLanguages.begin();
  }
  void add(const std::string& locale) {
    for (const auto& [name, place] : names_in_locale(locale, "monthNames"))
      months[name][place + 1].set(place_of(locale));
    for (const auto& [name, place] : names_in_locale(locale, "dayNames")) weekdays.insert(name);
  }
};

/// They are gathered only once a date needs them.
const CalendarWords& calendar_words() {
  static const CalendarWords words;
  return words;
}

std::size_t first_of(const Languages& languages) {
  std::size_t place = 0;
  while (place < languages.size() && !languages[place]) ++place;
  return place;
}

}  // namespace

std::string_view MonthMeaning::first_language() const { return kDateLanguages.at(first_of(languages)); }

std::vector<MonthMeaning> months_called(std::string_view word) {
  const std::string key = word_key(word);
  if (key.size() < kShortestMonthName) return {};
  // Programs cut names short in their own ways, so a word that is no name itself means each month whose name it begins.
  const auto& known = calendar_words().months;
  std::map<int, Languages> months;
  for (auto name = known.lower_bound(key); name != known.end() && name->first.starts_with(key); ++name) {
    for (const auto& [month, languages] : name->second) months[month] |= languages;
    if (name->first == key) break;
  }
  std::vector<MonthMeaning> meanings;
  Languages seen;
  for (const auto& [month, languages] : months) {
    // The French "jui" begins both June and July.
    if ((seen & languages).any()) return {};
    seen |= languages;
    meanings.push_back({month, languages});
  }
  std::ranges::sort(meanings, {}, [](const MonthMeaning& meaning) { return first_of(meaning.languages); });
  return meanings;
}

bool is_weekday_name(std::string_view word) { return calendar_words().weekdays.contains(word_key(word)); }

}  // namespace shoptwin
