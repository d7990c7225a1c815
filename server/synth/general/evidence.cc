#include "server/synth/general/evidence.h"

#include <array>
#include <numeric>

#include "absl/strings/str_join.h"
#include "common/ring/names.h"

namespace ringsynth::synth::general {
namespace {

std::string Word(Colour colour) { return {Letter(colour)}; }

const char* Sign(int direction) {
  return direction == 0 ? "" : direction > 0 ? "+" : "-";
}

std::string StateText(const State& state) {
  std::string text = absl::StrCat(state.nodes);
  for (const Robot robot : state.robots) {
    absl::StrAppend(&text, " ", robot.node, Word(robot.light));
    if (robot.busy())
      absl::StrAppend(&text, ">", Word(robot.next_light), Sign(robot.pending));
    if (robot.age > 0) absl::StrAppend(&text, "@", robot.age);
    absl::StrAppend(&text, robot.crashed ? "!" : "", robot.watched ? "?" : "");
  }
  return text;
}

std::string Declaration(const Space& space, Atom atom, Literal variable) {
  switch (space[atom].kind) {
    case Space::Kind::kStart:
      return absl::StrCat("start ", variable, " ",
                          absl::StrJoin(space.StatesOf(atom), " / ",
                                        [](std::string* out, const State& of) {
                                          *out += StateText(of);
                                        }));
    case Space::Kind::kState:
      return absl::StrCat("state ", variable, " ",
                          StateText(space.StateOf(atom)));
    case Space::Kind::kOption:
    case Space::Kind::kSwitch:
      break;
  }
  RINGSYNTH_CHECK(space[atom].kind == Space::Kind::kOption);
  const Observation& seen = space.view(space[atom].id).seen;
  const auto [move, light] = space.ActionOf(atom);
  std::string text = absl::StrCat("action ", variable, " ", Name(move), " ",
                                  Word(light), " ", seen.nodes, " ");
  text += Word(seen.light);
  for (const auto [offset, colour, robots] : seen.sightings)
    absl::StrAppend(&text, " ", offset, Word(colour), robots);
  return text;
}

// Edges rename and mirror their targets. The text keeps the names and the
// direction of the first state.
std::string TurnsText(const Space& space, absl::Span<const EdgeId> edges) {
  std::array<int, kMostRobots> names{};
  std::iota(names.begin(), names.end(), 0);
  int way = 1;
  std::string text;
  for (const EdgeId id : edges) {
    const Edge& edge = space[id];
    const int robot = names[edge.turn.robot];
    switch (edge.turn.kind) {
      case Turn::Kind::kLook:
        absl::StrAppend(&text, " ", robot, ">", Word(edge.turn.light),
                        Sign(way * edge.turn.direction));
        break;
      case Turn::Kind::kGoOn:
        absl::StrAppend(&text, " ", robot, ".");
        break;
      case Turn::Kind::kCrash:
        absl::StrAppend(&text, " ", robot, "!");
        break;
      case Turn::Kind::kRound:
        text += " round";
        break;
      case Turn::Kind::kWatch:
      case Turn::Kind::kBegin:
        break;
    }
    const std::array<int, kMostRobots> before = names;
    for (int i = 0; i < space.robots(); ++i)
      names[Renamed(edge.renaming, i)] = before[i];
    if (edge.mirrored) way = -way;
  }
  return text;
}

std::string ReasonText(const Space& space, Formula::Reason reason,
                       absl::Span<const EdgeId> edges) {
  switch (reason) {
    case Formula::Reason::kChoice:
      return "choice";
    case Formula::Reason::kExclusion:
      return "exclusion";
    case Formula::Reason::kCycle:
      return "cycle" + TurnsText(space, edges);
    case Formula::Reason::kEdge:
      break;
  }
  const Edge& edge = space[edges[0]];
  if (edge.turn.kind == Turn::Kind::kWatch) return "watch";
  if (edge.turn.kind == Turn::Kind::kBegin)
    return edge.to == kFalse ? "tower" : "begin";
  return (edge.to == kFalse ? "collision" : "step") + TurnsText(space, edges);
}

std::string ModelText(const Model& model, int robots) {
  return absl::StrCat("robots=", robots, " scheduler=", Name(model.scheduler),
                      " task=", Name(model.task),
                      " multiplicity=", Name(model.sensor.multiplicity),
                      " visibility=", model.sensor.visibility,
                      " chirality=", model.sensor.chirality ? 1 : 0,
                      " colours=", model.colours, " crashes=", model.crashes);
}

}  // namespace

absl::StatusOr<std::string> WriteEvidence(
    const Space& space, const Lemmas& lemmas,
    absl::Span<const std::vector<Atom>> wanted, Budget& budget) {
  const auto write = [&](std::string& part, const auto&... pieces) {
    const size_t before = part.size();
    absl::StrAppend(&part, pieces..., "\n");
    // A string doubles, and the two parts are joined in a third.
    budget.Hold(3 * static_cast<int64_t>(part.size() - before));
  };
  Formula formula(space, lemmas, budget);
  std::string clauses;
  int64_t count = 0;
  const auto add = [&](absl::string_view reason,
                       absl::Span<const Literal> clause) {
    write(clauses, "c ", reason, "\n", absl::StrJoin(clause, " "), " 0");
    ++count;
  };
  for (const std::vector<Atom>& starts : wanted) {
    std::vector<Literal> some;
    some.reserve(starts.size());
    for (const Atom start : starts) some.push_back(formula.VariableOf(start));
    add("wanted", some);
  }
  RETURN_IF_ERROR(
      formula.Drain([&](Formula::Reason reason, absl::Span<const EdgeId> edges,
                        absl::Span<const Literal> clause) {
        add(ReasonText(space, reason, edges), clause);
      }));
  std::string text = "c ringsynth-evidence 2\n";
  write(text, "c model ", ModelText(space.model(), space.robots()));
  Literal variables = 0;
  for (const Atom atom : formula.atoms()) {
    RETURN_IF_ERROR(budget.Poll());
    write(text, "c ", Declaration(space, atom, ++variables));
  }
  write(text, "p cnf ", variables, " ", count);
  return text += clauses;
}

}  // namespace ringsynth::synth::general
