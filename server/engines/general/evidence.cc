#include "server/engines/general/evidence.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "absl/strings/str_join.h"
#include "common/model/names.h"

namespace ringsynth::search::general {
namespace {

// A SAT solver finds a proof of this size again at once, and so gives a second
// opinion. For a longer one it can need far more time than the search did.
constexpr int kMostDerivationsLeftOut = 3000;

std::string Word(Colour colour) { return {Letter(colour)}; }

const char* Sign(int direction) {
  return direction == 0 ? "" : direction > 0 ? "+" : "-";
}

// On a graph that is no ring, a move is written as the node that it leads to.
std::string StepText(const State& state, int node, int direction) {
  if (state.graph == nullptr || direction == 0) return Sign(direction);
  return absl::StrCat(":", state.After(node, direction));
}

std::string StateText(const Space& space, const State& state) {
  std::string text = absl::StrCat(
      state.graph == nullptr ? state.nodes
                             : 1 + state.graph - space.graphs().data());
  if (state.graph != nullptr && state.watching())
    absl::StrAppend(&text, "?", state.watched_node);
  for (const Robot robot : state.robots) {
    absl::StrAppend(&text, " ", robot.node, Word(robot.light));
    if (robot.busy())
      absl::StrAppend(&text, ">", Word(robot.next_light),
                      StepText(state, robot.node, robot.pending));
    if (robot.age > 0) absl::StrAppend(&text, "@", robot.age);
    absl::StrAppend(&text, robot.crashed ? "!" : "", robot.watched ? "?" : "");
  }
  return text;
}

// The move, the new light, the robot's node, its light and all that it sees.
std::string ActionOnGraph(const Graph& graph, const Observation& seen,
                          Action action) {
  const bool whole = seen.nodes > 0;
  std::string text = absl::StrCat(
      whole && HasPort(action.move)
          ? absl::StrCat(graph.Neighbour(seen.place, PortOf(action.move)))
          : std::string(Name(action.move)),
      " ", Word(action.light), " ", whole ? absl::StrCat(seen.place) : "-", " ",
      Word(seen.light));
  for (const Sighting& sighting : seen.sightings) {
    const auto [south, east] = Offset::Unpack(sighting.offset);
    absl::StrAppend(&text, " ",
                    whole ? absl::StrCat(seen.NodeOf(sighting))
                          : absl::StrCat(south, ",", east),
                    sighting.colour == Sighting::kWall
                        ? "x"
                        : absl::StrCat(Word(sighting.colour), sighting.robots));
  }
  return text;
}

std::string Declaration(const Space& space, Atom atom, size_t variable) {
  switch (space[atom].kind) {
    case Space::Kind::kStart:
      return absl::StrCat("start ", variable, " ",
                          absl::StrJoin(space.StatesOf(atom), " / ",
                                        [&](std::string* out, const State& of) {
                                          *out += StateText(space, of);
                                        }));
    case Space::Kind::kState:
      return absl::StrCat("state ", variable, " ",
                          StateText(space, space.StateOf(atom)));
    case Space::Kind::kOption:
    case Space::Kind::kSwitch:
      break;
  }
  RINGSYNTH_CHECK(space[atom].kind == Space::Kind::kOption);
  const Observation& seen = space.view(space[atom].id).seen;
  const auto [move, light] = space.ActionOf(atom);
  if (!space.graphs().empty()) {
    return absl::StrCat(
        "action ", variable, " ",
        ActionOnGraph(space.model().graph, seen, {move, light}));
  }
  std::string text = absl::StrCat("action ", variable, " ", Name(move), " ",
                                  Word(light), " ", seen.nodes, " ");
  text += Word(seen.light);
  for (const auto [offset, colour, robots] : seen.sightings)
    absl::StrAppend(&text, " ", offset, Word(colour), robots);
  return text;
}

// Edges rename their targets, and map them by a symmetry. The text keeps the
// names and the frame of the first state.
std::string TurnsText(const Space& space, absl::Span<const EdgeId> edges) {
  std::array<int, kMostRobots> names{};
  std::iota(names.begin(), names.end(), 0);
  int way = 1;
  const Graph* const graph = space.StateOf(edges[0].from).graph;
  std::vector<int> first_nodes(graph == nullptr ? 0 : graph->nodes());
  std::iota(first_nodes.begin(), first_nodes.end(), 0);
  const auto step = [&](EdgeId id, Turn turn) -> std::string {
    if (graph == nullptr || turn.direction == 0)
      return Sign(way * turn.direction);
    const State state = space.StateOf(id.from);
    return absl::StrCat(":",
                        first_nodes[state.After(state.robots[turn.robot].node,
                                                turn.direction)]);
  };
  std::string text;
  for (const EdgeId id : edges) {
    const Edge& edge = space[id];
    const int robot = names[edge.turn.robot];
    switch (edge.turn.kind) {
      case Turn::Kind::kLook:
        absl::StrAppend(&text, " ", robot, ">", Word(edge.turn.light),
                        step(id, edge.turn));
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
    if (graph == nullptr && edge.frame != 0) way = -way;
    if (graph == nullptr || edge.idle) continue;
    const std::vector<int> earlier = first_nodes;
    for (int node = 0; node < graph->nodes(); ++node)
      first_nodes[graph->Map(static_cast<Graph::Frame>(edge.frame), node)] =
          earlier[node];
  }
  return text;
}

std::string EdgeText(const Space& space, EdgeId id) {
  const Edge& edge = space[id];
  if (edge.turn.kind == Turn::Kind::kWatch) return "watch";
  if (edge.turn.kind == Turn::Kind::kBegin)
    return edge.to == kFalse ? "tower" : "begin";
  return (edge.to == kFalse ? "collision" : "step") + TurnsText(space, {id});
}

std::string ModelText(const Model& model, int robots) {
  return absl::StrCat("robots=", robots, " scheduler=", Name(model.scheduler),
                      " task=", Name(model.task),
                      " multiplicity=", Name(model.sensor.multiplicity),
                      " visibility=", model.sensor.visibility,
                      " chirality=", model.sensor.chirality ? 1 : 0,
                      " colours=", model.colours, " crashes=", model.crashes);
}

// With numbers for its nodes, since their names are users' text.
std::string GraphText(const Graph& graph) {
  if (graph.is_lattice()) return graph.Name();
  std::vector<std::string> edges;
  for (int node = 0; node < graph.nodes(); ++node) {
    for (int port = 0; port < graph.Ports(node); ++port) {
      if (const int next = graph.Neighbour(node, port); node < next)
        edges.push_back(absl::StrCat(node, "-", next));
    }
  }
  return "edges:" + absl::StrJoin(edges, ",");
}

class Writer {
 public:
  Writer(const Space& space, Budget& budget) : space_(space), budget_(budget) {
    const Model& model = space.model();
    if (!NeedsLaterFormats(model)) {
      Write(header_, "c ringsynth-evidence 2\nc model ",
            ModelText(model, space.robots()));
      return;
    }
    Write(header_, "c ringsynth-evidence 3\nc model ",
          ModelText(model, space.robots()),
          " opaque=", model.sensor.opaque ? 1 : 0,
          " exclusive=", model.exclusive ? 1 : 0);
    for (int number = 0; const Graph& graph : space.graphs())
      Write(header_, "c graph ", ++number, " ", GraphText(graph));
  }

  void AddClause(absl::string_view reason, absl::Span<const Lit> clause,
                 std::string literals = "") {
    for (const Lit lit : clause) {
      absl::StrAppend(&literals, lit == No(AtomOf(lit)) ? "-" : "",
                      VariableOf(AtomOf(lit)), " ");
    }
    Write(clauses_, "c ", reason, "\n", literals, "0");
    ++count_;
  }

  void AddLemma(LemmaId id, const Lemma& lemma) {
    if (lemma.origin == Lemma::Origin::kNeglect) AddWatchedCycle(lemma);
    AddClause(ReasonText(lemma), lemma.clause);
    numbers_[id] = count_;
  }

  std::string Text() && {
    Write(header_, "p cnf ", declared_, " ", count_);
    return std::move(header_) + clauses_;
  }

 private:
  template <typename... Pieces>
  void Write(std::string& part, const Pieces&... pieces) {
    const size_t before = part.size();
    absl::StrAppend(&part, pieces..., "\n");
    // A string doubles, and the two parts are joined in a third.
    budget_.Hold(3 * static_cast<int64_t>(part.size() - before));
  }

  size_t VariableOf(Atom atom) {
    const auto [found, is_new] = variables_.try_emplace(atom, declared_ + 1);
    if (is_new) Write(header_, "c ", Declaration(space_, atom, ++declared_));
    return found->second;
  }

  // The search had no state that watches the node, but the file has one.
  void AddWatchedCycle(const Lemma& lemma) {
    const Atom first = lemma.edges[0].from;
    const size_t watching = ++declared_;
    Write(header_, "c state ", watching, " ",
          StateText(space_,
                    space_.StateOf(first).Watching(lemma.node, kEveryone)));
    AddClause("watch", {No(first)}, absl::StrCat(watching, " "));
    std::vector<Lit> options = lemma.clause;
    std::erase(options, No(first));
    AddClause("cycle" + TurnsText(space_, lemma.edges), options,
              absl::StrCat("-", watching, " "));
  }

  std::string ReasonText(const Lemma& lemma) const {
    switch (lemma.origin) {
      case Lemma::Origin::kChoice:
        return "choice";
      case Lemma::Origin::kExclusion:
        return "exclusion";
      case Lemma::Origin::kEdge:
        return EdgeText(space_, lemma.edges[0]);
      case Lemma::Origin::kCycle:
        return "cycle" + TurnsText(space_, lemma.edges);
      case Lemma::Origin::kNeglect:
        return absl::StrCat("derived ", count_ - 1, " ", count_);
      case Lemma::Origin::kDerived:
        break;
    }
    std::string text = "derived";
    for (const LemmaId premise : lemma.premises)
      absl::StrAppend(&text, " ", numbers_.at(premise));
    return text;
  }

  const Space& space_;
  Budget& budget_;
  absl::flat_hash_map<Atom, size_t> variables_;
  absl::flat_hash_map<LemmaId, int64_t> numbers_;
  std::string header_;
  std::string clauses_;
  size_t declared_ = 0;
  int64_t count_ = 0;
};

}  // namespace

absl::StatusOr<std::string> WriteEvidence(const Space& space,
                                          const Proof& proof,
                                          absl::Span<const LemmaId> refutations,
                                          Budget& budget) {
  Writer writer(space, budget);
  std::vector<Lit> starts;
  for (const LemmaId refutation : refutations) {
    for (const Lit lit : proof[refutation].clause) starts.push_back(Not(lit));
  }
  std::ranges::sort(starts);
  if (refutations.size() > 1) {
    writer.AddClause("wanted", starts);
  } else {
    for (const Lit start : starts) writer.AddClause("wanted", {start});
  }
  std::vector<LemmaId> support = proof.Support(refutations);
  const auto derived = [&](LemmaId id) {
    return proof[id].origin == Lemma::Origin::kDerived;
  };
  if (std::ranges::count_if(support, derived) <= kMostDerivationsLeftOut)
    std::erase_if(support, derived);
  for (const LemmaId id : support) {
    RETURN_IF_ERROR(budget.Poll());
    writer.AddLemma(id, proof[id]);
  }
  return std::move(writer).Text();
}

}  // namespace ringsynth::search::general
