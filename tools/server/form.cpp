#include "tools/server/form.hpp"

#include <algorithm>
#include <charconv>

#include "planner/core/words.hpp"
#include "scenarios/document/dates.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin::serve {
namespace {

/// A setting of a table may hold a header and several of its values.
constexpr std::size_t kLongestField = 8000;

Refusal wrong(const std::string& name, const std::string& text, std::string_view what) {
  return Refusal::of_field(name, fmt::format("{} is not {}.", in_quotes(text), what));
}

}  // namespace

Json object_in(const std::string& body) {
  // An object that keeps the order of its keys takes quadratic time to fill.
  constexpr int kMostKeys = 20'000;
  int keys = 0;
  const auto check_limits = [&](int depth, Json::parse_event_t event, Json& /*value*/) {
    if (depth > static_cast<int>(limits::kNesting) || (event == Json::parse_event_t::key && ++keys > kMostKeys))
      throw Refusal(fmt::format("The request has more than {} levels or {} keys, which are the limits.",
                                limits::kNesting, kMostKeys));
    return true;
  };
  Json object = Json::parse(body, check_limits, false);
  if (!object.is_object()) throw Refusal("The request is not a JSON object of fields.");
  return object;
}

Form::Form(const Json& fields) {
  for (const auto& [name, values] : fields.items()) {
    for (const Json& value : values.is_object() ? Json() : values) {
      if (value.is_string() || value.is_number() || value == true)
        add(name, value.is_string() ? value.get<std::string>() : value.dump());
    }
  }
}

Form::Form(const Request::Values& query) {
  for (const auto& [name, text] : query) add(name, text);
}

void Form::add(const std::string& name, const std::string& text) {
  if (text.size() > kLongestField) throw Refusal::of_field(name, "It is too long.");
  if (without_controls(text) != text) throw Refusal::of_field(name, "It holds a control character.");
  if (!trimmed(text).empty()) fields_[name].push_back(text);
}

const std::vector<std::string>& Form::texts(const std::string& name) const {
  static const std::vector<std::string> none;
  return fields_.contains(name) ? fields_.at(name) : none;
}

std::string Form::text(const std::string& name) const {
  if (!has(name)) throw Refusal::of_field(name, "Fill this in.");
  return texts(name).front();
}

std::size_t Form::place_among(const std::string& name, std::span<const std::string_view> words) const {
  const auto found = std::ranges::find(words, text(name));
  if (found == words.end()) throw wrong(name, text(name), listed({words.begin(), words.end()}, "or"));
  return found - words.begin();
}

std::string Form::one_of(const std::string& name, std::initializer_list<std::string_view> words) const {
  return std::string(std::data(words)[place_among(name, words)]);
}

int Form::whole(const std::string& name, int least, int most) const {
  const std::string typed(trimmed(text(name)));
  int number = 0;
  const bool is_whole =
      all_digits(typed) && std::from_chars(typed.data(), typed.data() + typed.size(), number).ec == std::errc();
  if (!is_whole || number < least || number > most)
    throw wrong(name, typed, fmt::format("a whole number from {} to {}", least, most));
  return number;
}

double Form::money(const std::string& name) const {
  const std::optional<double> number = parse_number(text(name)).value;
  if (!number || *number < 0 || *number > kMostMoney)
    throw wrong(name, text(name), "an amount of money, like 2400 or 0.5");
  return *number;
}

std::string Form::moment(const std::string& name) const {
  const std::optional<WrittenDate> written = parse_date(text(name));
  const std::optional<LocalDate> date =
      written && !written->utc_offset ? written->date(DateOrder::unknown).value : std::nullopt;
  constexpr int kFirstYear = 1970;
  constexpr int kLastYear = 2200;
  if (!date || date->year() < kFirstYear || date->year() > kLastYear)
    throw wrong(name, text(name), "a date like 2027-03-06");
  const LocalTime time = LocalTime(*date) + written->time.value_or(std::chrono::seconds(0)).count();
  const std::string day = fmt::format("{:04}-{:02}-{:02}", time.year(), time.month(), time.day());
  return written->time ? fmt::format("{} {:02}:{:02}", day, time.hour(), time.minute()) : day;
}

std::string Form::clock_time(const std::string& name) const {
  if (!parse_clock_time(text(name))) throw wrong(name, text(name), "a time of day like 06:00");
  return text(name);
}

const Json& thing_named(const Json& things, const Form& form, const std::string& field, std::string_view noun) {
  const std::string name = form.text(field);
  std::vector<std::string_view> names;
  for (const Json& thing : things) {
    names.emplace_back(thing.at("name").get_ref<const std::string&>());
    if (names.back() == name) return thing;
  }
  throw Refusal::of_field(field, fmt::format("There is no {} {}; {}", noun, in_quotes(name),
                                             near_miss(name, names).value_or("choose one from the list.")));
}

}  // namespace shoptwin::serve
