#include "sim/engine/resources/side_work.hpp"

#include "sim/engine/own_costs.hpp"

namespace shoptwin {

SideTask& SideWork::add(const SetupStep& step, Duration length, const Lot& lot) {
  SideTask& task = tasks_.take();
  task = {.index = task.index, .left = length};
  if (step.crews != nullptr) task.crews = *step.crews;
  if (floor_.books_costs) task.paid_from = own_cost_of(floor_, lot);
  task.activity = activity_in(step.state);
  return task;
}

void SideWork::start(SideTask& task) {
  assert(!task.is_running() && could_start(task.crews));
  task.person = crews_.take_somebody(task.crews);
  task.since = floor_.now;
  task.has_begun = true;
  task.ticket = floor_.clock.set(floor_.now + task.left, {Event::Kind::side_task, task.index});
}

void SideWork::stop(SideTask& task) {
  task.ticket = EventClock::kNoTicket;
  task.left -= floor_.now - task.since;
  if (task.person && task.paid_from != nullptr)
    task.paid_from->add_person_time(floor_.shop, task.person, task.activity, seconds(floor_.now - task.since));
  if (task.person) crews_.take_back(std::exchange(task.person, {}), task.since);
}

void SideWork::pause(SideTask& task) {
  if (!task.is_running()) return;
  floor_.clock.cancel(task.ticket);
  stop(task);
}

void SideWork::drop(SideTask& task) {
  pause(task);
  tasks_.give_back(task);
}

SideTask& SideWork::end(int index) {
  stop(tasks_[index]);
  return tasks_[index];
}

void SideWork::finish() {
  for (SideTask& task : tasks_.all()) {
    if (task.is_running()) stop(task);
  }
}

}  // namespace shoptwin
