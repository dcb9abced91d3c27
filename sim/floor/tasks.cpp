#include "sim/floor/tasks.hpp"

namespace shoptwin {
namespace {

using Next = TaskCursor::Next;

/// Steps a machine through the tasks of its lot.
class TaskList {
 public:
  TaskList(FloorState& floor, Machine& machine, Instant at)
      : floor_(floor),
        machine_(machine),
        spec_(*machine.group->spec),
        lot_(*machine.lot),
        sheet_(*lot_.sheet),
        cursor_(machine.cursor),
        task_(machine.task),
        at_(at) {}

  void advance() {
    ++floor_.result.tasks;
    do {
      end_task();
      task_ = {.next_since = at_, .replaces = {}};
    } while (take_step() && task_.left == kNoTime);
  }

 private:
  void end_task() {
    if (task_.replaces && floor_.ends_in_window(at_)) ++floor_.result.outcome.tools_replaced[task_.replaces];
    if (task_.scraps < 0) return;
    lot_.scrapped.resize(lot_.size);
    lot_.scrapped[task_.scraps] = true;
    --lot_.pieces;
    ++lot_.order->outcome.scrapped;
  }

  Duration draw(const RandomDuration& duration, const SetupSheet::Line& line, Purpose purpose) const {
    return duration.random() ? floor_.draw(duration, key_for(lot_.key ^ line.key, purpose)) : duration.mean();
  }
  /// A piece is numbered within its order, so that the lot size changes none of its draws.
  std::uint64_t piece_key(const SetupSheet::Line& line, Purpose purpose, int piece) const {
    return key_for(lot_.piece_key ^ line.key, purpose, lot_.number * lot_.order->terms->lot_size + piece);
  }
  Duration draw(const RandomDuration& duration, const SetupSheet::Line& line, Purpose purpose, int piece) const {
    return duration.random() ? floor_.draw(duration, piece_key(line, purpose, piece)) : duration.mean();
  }

  void set(MachineState state, Duration length, const std::vector<CrewId>* crews) {
    task_.state = state;
    task_.left = length;
    task_.crews = crews != nullptr && !crews->empty() ? crews : nullptr;
  }
  const std::vector<CrewId>* attendants() const { return spec_.attended ? &spec_.crew : nullptr; }

  /// Sets a task, perhaps of no length; false when there are no more.
  bool take_step() {
    switch (cursor_.next) {
      case Next::changeover:
        changeover();
        if (task_.left > kNoTime) return true;
        [[fallthrough]];
      case Next::lot_time:
        cursor_.next = Next::next_load;
        if (sheet_.has_lot_time) return lot_time();
        [[fallthrough]];
      case Next::next_load:
        if (!next_load()) return false;
        [[fallthrough]];
      case Next::load:
        if (sheet_.has_loading && find_piece()) return load();
        cursor_.piece = cursor_.load_begin;
        cursor_.line = 0;
        [[fallthrough]];
      case Next::replace:
        if (!next_cut()) return true;
        if (sheet_.lines[cursor_.line].wears && replace_if_worn()) return true;
        [[fallthrough]];
      case Next::tool_change:
        if (change_tool()) return true;
        [[fallthrough]];
      case Next::cut:
        cut();
    }
    return true;
  }

  void changeover() {
    const SetupSheet::Line& first = sheet_.lines.front();
    Duration length = draw(spec_.setup_time, first, Purpose::machine_setup);
    if (sheet_.fixture) length += draw(floor_.shop.fixtures[sheet_.fixture].setup_time, first, Purpose::fixture_setup);
    for (const auto& line : sheet_.lines) length += draw(line.times->setup_time, line, Purpose::operation_setup);
    if (machine_.family) {
      const auto extra = spec_.changeovers.find({machine_.family, sheet_.family});
      if (extra != spec_.changeovers.end()) length += draw(extra->second, first, Purpose::family_change);
    }
    machine_.family = sheet_.family;
    cursor_.next = Next::lot_time;
    if (length > kNoTime) set(MachineState::setup, length, &spec_.setup_crew);
  }

  bool lot_time() {
    Duration length{};
    for (const auto& line : sheet_.lines) length += draw(line.times->lot_time, line, Purpose::lot_time);
    set(MachineState::run, length, attendants());
    return true;
  }

  bool next_load() {
    cursor_.piece = cursor_.load_begin = cursor_.load_end;
    int loaded = 0;
    while (cursor_.load_end < lot_.size && loaded < sheet_.pieces_per_load)
      loaded += lot_.holds(cursor_.load_end++) ? 1 : 0;
    cursor_.next = Next::load;
    return loaded > 0;
  }

  bool find_piece() {
    while (cursor_.piece < cursor_.load_end && !lot_.holds(cursor_.piece)) ++cursor_.piece;
    return cursor_.piece < cursor_.load_end;
  }

  bool load() {
    const SetupSheet::Line& first = sheet_.lines.front();
    Duration length = draw(spec_.load_time, first, Purpose::machine_load, cursor_.piece);
    if (sheet_.fixture) {
      length += draw(floor_.shop.fixtures[sheet_.fixture].load_time, first, Purpose::fixture_load, cursor_.piece);
    }
    ++cursor_.piece;
    set(MachineState::load, length, &spec_.crew);
    return true;
  }

  bool next_cut() {
    while (!find_piece()) {
      cursor_.piece = cursor_.load_begin;
      if (++cursor_.line < count_of(sheet_.lines)) continue;
      cursor_.next = Next::next_load;
      return false;
    }
    const SetupSheet::Line& line = sheet_.lines[cursor_.line];
    cursor_.cut = draw(line.times->time, line, Purpose::cut, cursor_.piece);
    return true;
  }

  Duration& wear_of(ToolId tool) {
    for (Copy* copy : machine_.copies) {
      if (copy->pool == floor_.book.pool_of(tool)) return copy->wear;
    }
    for (auto& [own, wear] : machine_.own_wear) {
      if (own == tool) return wear;
    }
    return machine_.own_wear.emplace_back(tool, kNoTime).second;
  }

  bool replace_if_worn() {
    const SetupSheet::Line& line = sheet_.lines[cursor_.line];
    const Tool& tool = floor_.shop.tools[line.tool];
    Duration& wear = wear_of(line.tool);
    const bool worn = wear > kNoTime && cursor_.cut > kNoTime && wear + cursor_.cut > tool.life.value_or(kNever);
    wear = (worn ? kNoTime : wear) + cursor_.cut;
    if (!worn) return false;
    set(MachineState::tool_change, draw(tool.replace_time, line, Purpose::replacement, cursor_.piece), &spec_.crew);
    task_.replaces = line.tool;
    cursor_.next = Next::tool_change;
    return true;
  }

  bool change_tool() {
    const SetupSheet::Line& line = sheet_.lines[cursor_.line];
    if (!line.tool || line.tool == machine_.spindle) return false;
    machine_.spindle = line.tool;
    set(MachineState::tool_change, draw(spec_.tool_change_time, line, Purpose::tool_change, cursor_.piece),
        attendants());
    cursor_.next = Next::cut;
    return true;
  }

  void cut() {
    const SetupSheet::Line& line = sheet_.lines[cursor_.line];
    set(MachineState::run, cursor_.cut, attendants());
    if (line.scrap > 0 && !floor_.on_means && draw_share(piece_key(line, Purpose::scrap, cursor_.piece)) < line.scrap) {
      task_.scraps = cursor_.piece;
    }
    ++cursor_.piece;
    cursor_.next = Next::replace;
  }

  FloorState& floor_;
  Machine& machine_;
  const MachineGroup& spec_;
  Lot& lot_;
  const SetupSheet& sheet_;
  TaskCursor& cursor_;
  Task& task_;
  Instant at_;
};

}  // namespace

void begin_tasks(Machine& machine, bool changeover) {
  machine.task = {};
  machine.cursor = {.next = changeover ? Next::changeover : Next::lot_time, .load_end = machine.lot->done_before()};
  if (!changeover) return;
  machine.set_up_for = machine.lot->sheet->kind;
  machine.spindle = machine.lot->sheet->first_tool;
}

void resume_tasks(Machine& machine) {
  begin_tasks(machine, true);
  machine.family = machine.lot->sheet->family;
  machine.cursor.next = Next::next_load;
}

void next_task(FloorState& floor, Machine& machine, Instant at) { TaskList(floor, machine, at).advance(); }

}  // namespace shoptwin
