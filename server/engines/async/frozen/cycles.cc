#include "server/engines/async/frozen/cycles.h"

#include <algorithm>

namespace ringsynth::search::async {
namespace {

// Finding cycles may take this many times the work of finding the component.
constexpr int kWorkPerLink = 30;

}  // namespace

Component::Component(StateSpace& space, const Candidate& candidate,
                     std::vector<StateId> members, Budget& budget)
    : space_(space),
      candidate_(candidate),
      budget_(budget),
      members_(std::move(members)),
      marks_(members_.size() * space.robots()) {
  // Clean states come first, and their cycles tend to be the simplest.
  std::ranges::sort(members_);
  for (Member from = 0; from < members_.size(); ++from) {
    first_link_.push_back(links_.size());
    for (int number = 0; number < space.turn_count(); ++number) {
      const Turn turn = StateSpace::TurnAt(number);
      if (!space.Allows(candidate, members_[from], turn)) continue;
      const Edge& edge = space.Follow(members_[from], turn);
      const auto to = std::ranges::lower_bound(members_, edge.to);
      if (to == members_.end() || *to != edge.to) continue;
      links_.push_back(
          {from, static_cast<Member>(to - members_.begin()), turn, &edge});
    }
  }
  first_link_.push_back(links_.size());
}

bool Component::Seek(Member from, std::optional<int> place, Goal goal,
                     Walk& walk) {
  const uint32_t robots = space_.robots();
  std::vector<uint32_t> queue = {from * robots + place.value_or(0)};
  marks_[queue[0]].search = ++searches_;
  for (size_t head = 0; head < queue.size(); ++head) {
    const Member member = queue[head] / robots;
    const auto robot = static_cast<int>(queue[head] % robots);
    for (size_t i = first_link_[member]; i < first_link_[member + 1]; ++i) {
      budget_.Spend(1);
      const Link& link = links_[i];
      if (goal(link, robot)) {
        const auto old_size = std::ssize(walk);
        walk.push_back(&link);
        for (uint32_t at = queue[head]; at != queue[0];
             at = marks_[at].before) {
          walk.push_back(marks_[at].by);
        }
        std::reverse(walk.begin() + old_size, walk.end());
        return true;
      }
      const uint32_t next =
          link.to * robots + (place ? link.edge->PlaceOf(robot) : 0);
      if (marks_[next].search == searches_) continue;
      marks_[next] = {searches_, queue[head], &link};
      queue.push_back(next);
    }
  }
  return false;
}

bool Component::SeekHome(Member from, Member home, Walk& walk) {
  return Seek(
      from, std::nullopt,
      [&](const Link& link, int /*place*/) { return link.to == home; }, walk);
}

bool Component::SeekTurn(Member from, int place, Walk& walk) {
  const auto has_turn = [&](const Link& link, int robot) {
    return link.turn.robot == robot ||
           space_.Stays(candidate_, members_[link.from], robot);
  };
  return Seek(from, place, has_turn, walk);
}

// Renamings can be undone by going round again, so what a robot can reach does
// not depend on where the others have led it first.
bool Component::IsFair() {
  Walk ignored;
  for (int robot = 0; robot < space_.robots(); ++robot) {
    if (!SeekTurn(0, robot, ignored)) return false;
  }
  return true;
}

std::optional<Cycle> Component::WithStays(const Walk& walk,
                                          int& starved) const {
  // Each stay weakens the clause, so only a robot with no other turn gets one.
  std::vector<std::pair<size_t, int>> stays;
  for (int robot = 0; robot < space_.robots(); ++robot) {
    std::optional<std::pair<size_t, int>> stay;
    bool acts = false;
    int place = robot;
    for (size_t i = 0; i < walk.size() && !acts; ++i) {
      acts = walk[i]->turn.robot == place;
      if (!stay && space_.Stays(candidate_, members_[walk[i]->from], place)) {
        stay = {i, place};
      }
      place = walk[i]->edge->PlaceOf(place);
    }
    if (acts) continue;
    starved = place;
    if (!stay) return std::nullopt;
    stays.push_back(*stay);
  }
  Cycle cycle;
  for (size_t i = 0; i < walk.size(); ++i) {
    const StateId from = members_[walk[i]->from];
    for (const auto& [when, place] : stays) {
      if (when == i) cycle.steps.push_back({from, {place, false}, true});
    }
    cycle.steps.push_back({from, walk[i]->turn});
  }
  return cycle;
}

Cycle Component::MadeFair(Walk& walk) {
  const Member home = walk.front()->from;
  for (int starved = 0;;) {
    if (std::optional<Cycle> cycle = WithStays(walk, starved)) return *cycle;
    RINGSYNTH_CHECK(SeekTurn(home, starved, walk));
    if (walk.back()->to != home) SeekHome(walk.back()->to, home, walk);
  }
}

std::vector<Cycle> Component::ShortCycles(bool fair) {
  const int64_t until = budget_.work() + kWorkPerLink * std::ssize(links_);
  std::vector<Cycle> cycles;
  std::vector<bool> covered(members_.size());
  for (Member home = 0; home < members_.size() && budget_.work() < until;
       ++home) {
    if (covered[home]) continue;
    Walk walk;
    RINGSYNTH_CHECK(SeekHome(home, home, walk));
    Cycle& cycle = cycles.emplace_back();
    if (fair) cycle = MadeFair(walk);
    for (const Link* link : walk) {
      covered[link->from] = true;
      if (!fair) cycle.steps.push_back({members_[link->from], link->turn});
    }
  }
  return cycles;
}

}  // namespace ringsynth::search::async
