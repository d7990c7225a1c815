#include "server/engines/async/evidence.h"

#include <numeric>

#include "absl/strings/str_join.h"
#include "common/model/names.h"
#include "common/model/view.h"

namespace ringsynth::search::async {
namespace {

std::string Spelled(const Robots& robots) {
  return absl::StrJoin(robots, " ", [](std::string* text, const Robot& robot) {
    absl::StrAppend(text, robot.node,
                    robot.pending > 0   ? "+"
                    : robot.pending < 0 ? "-"
                                        : "");
  });
}

// "2+" or "2-": robot 2 looks, and will move that way. "2m": it moves.
std::string Spelled(const StateSpace& space, StateId from, Turn turn, int robot,
                    bool mirrored) {
  return absl::StrCat(robot, space.Pending(from, turn.robot) != 0 ? "m"
                             : turn.backward != mirrored          ? "-"
                                                                  : "+");
}

}  // namespace

void Evidence::Write(std::string& part, absl::string_view line) {
  // The string doubles as it grows, and is copied once at the end.
  budget_.Hold(3 * (std::ssize(line) + 1));
  absl::StrAppend(&part, line, "\n");
}

void Evidence::WriteClause(absl::string_view reason, Clause clause) {
  ++clause_count_;
  Write(clauses_,
        absl::StrCat("c ", reason, "\n", absl::StrJoin(clause, " "), " 0"));
}

void Evidence::OnOption(Literal variable, OptionId option) {
  ++variable_count_;
  const Option& about = space_.catalog().option(option);
  const View view = View::Of(space_.catalog().At(about.of).rep(), about.tower);
  Write(declarations_, absl::StrCat("c move ", variable, " ", Name(about.move),
                                    " ", absl::StrJoin(view.Gaps(), " ")));
}

void Evidence::OnState(Literal variable, StateId state) {
  ++variable_count_;
  Write(declarations_, absl::StrCat("c state ", variable, " ",
                                    Spelled(space_.RobotsOf(state))));
}

void Evidence::OnExclusion(Clause clause) { WriteClause("exclusion", clause); }

void Evidence::OnLoss(Clause clause) {
  needs_lost_classes_ = true;
  WriteClause("loss", clause);
}

void Evidence::OnStep(Clause clause, StateId from, Turn turn) {
  WriteClause("step " + Spelled(space_, from, turn, turn.robot, false), clause);
}

// States rename robots and turn the ring over; the reader's robots do neither.
void Evidence::OnCycle(Clause clause, const Cycle& cycle) {
  std::vector<int> places(space_.robots());
  std::iota(places.begin(), places.end(), 0);
  bool mirrored = false;
  std::string reason = "cycle";
  for (const auto& [from, turn, stays] : cycle.steps) {
    const auto robot = static_cast<int>(std::ranges::find(places, turn.robot) -
                                        places.begin());
    if (stays) {
      absl::StrAppend(&reason, " ", robot, "s");
      continue;
    }
    absl::StrAppend(&reason, " ", Spelled(space_, from, turn, robot, mirrored));
    const Edge& edge = space_.Follow(from, turn);
    for (int& place : places) place = edge.PlaceOf(place);
    mirrored ^= edge.mirrored;
  }
  WriteClause(reason, clause);
}

void Evidence::Require(Literal start) { WriteClause("start", {start}); }

std::string Evidence::Dimacs() && {
  const Catalog& catalog = space_.catalog();
  for (ClassId id = 0; id < catalog.size() && needs_lost_classes_; ++id) {
    if (!space_.IsLost(id)) continue;
    Write(declarations_, "c lost " + Spelled(space_.RobotsOf(id)));
  }
  return absl::StrCat("c ringsynth-evidence 1\nc ring ", catalog.ring().robots,
                      " ", catalog.ring().nodes, "\n", declarations_, "p cnf ",
                      variable_count_, " ", clause_count_, "\n", clauses_);
}

}  // namespace ringsynth::search::async
