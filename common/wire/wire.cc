#include "common/wire/wire.h"

#include <numeric>

#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/graph_text.h"
#include "common/wire/observation_wire.h"

namespace ringsynth {
namespace {

// Each wire enum lists the values of its twin in order, after UNSPECIFIED.
template <typename Wire, typename Enum>
constexpr Wire Numbered(Enum value) {
  return static_cast<Wire>(static_cast<int>(value) + 1);
}

static_assert(Numbered<v1::Move>(Move::kWest) == v1::MOVE_WEST);
static_assert(Numbered<v1::Objective>(Objective::kRounds) == v1::Objective_MAX);
static_assert(Numbered<v1::Scheduler>(Scheduler::kRoundRobin) ==
              v1::Scheduler_MAX);
static_assert(Numbered<v1::Task>(Task::kExclusivePerpetual) == v1::Task_MAX);
static_assert(Numbered<v1::Multiplicity>(Multiplicity::kNone) ==
              v1::Multiplicity_MAX);
static_assert(Numbered<v1::Symmetry>(Symmetry::kPeriodic) == v1::Symmetry_MAX);
// These two have the same numbers, but for kListed.
static_assert(static_cast<int>(StartSet::Kind::kAperiodicTowerFree) ==
              v1::StartSet::Kind_MAX);

template <typename Enum, typename Wire>
absl::StatusOr<Enum> Known(absl::string_view field, Wire value, Wire last) {
  if (value >= 1 && value <= last) return static_cast<Enum>(value - 1);
  const auto* descriptor = google::protobuf::GetEnumDescriptor<Wire>();
  std::string names;
  for (int i = 1; i <= last; ++i) {
    absl::StrAppend(&names, i > 1 ? ", " : "", descriptor->value(i)->name());
  }
  return BadInput(field, " is ", value, "; it must be one of ", names);
}

ModelOptions AllOf(const Model& model) {
  return {model.scheduler, model.task, model.sensor.multiplicity,
          model.sensor.visibility, model.sensor.chirality, model.colours,
          model.crashes,
          // Unless they are set, older servers take the problem too.
          model.sensor.opaque ? std::optional(true) : std::nullopt,
          model.exclusive ? std::optional(true) : std::nullopt};
}

// Leaves `part` empty if the value is UNSPECIFIED.
template <typename Enum, typename Wire>
absl::Status ReadPart(absl::string_view field, Wire value, Wire last,
                      std::optional<Enum>& part) {
  if (value != 0) {
    ASSIGN_OR_RETURN(part, Known<Enum>(field, value, last));
  }
  return absl::OkStatus();
}

absl::StatusOr<Graph> GraphOf(const v1::Configuration& start) {
  ASSIGN_OR_RETURN(const std::vector<Graph> graphs,
                   ParseGraphs({start.graph()}));
  if (graphs.size() == 1) return graphs[0];
  return BadInput("a configuration is on one graph, not on ",
                  Quoted(start.graph()));
}

}  // namespace

v1::Move ToWire(Move move) { return Numbered<v1::Move>(move); }

v1::Move ToWire(Move move, const Graph& graph) {
  return HasPort(move) && !graph.is_lattice() ? v1::MOVE_TO_NODE : ToWire(move);
}

v1::Objective ToWire(Objective objective) {
  return Numbered<v1::Objective>(objective);
}

v1::Scheduler ToWire(Scheduler scheduler) {
  return Numbered<v1::Scheduler>(scheduler);
}

v1::Symmetry ToWire(Symmetry symmetry) {
  return Numbered<v1::Symmetry>(symmetry);
}

v1::Task ToWire(Task task) { return Numbered<v1::Task>(task); }

v1::Multiplicity ToWire(Multiplicity multiplicity) {
  return Numbered<v1::Multiplicity>(multiplicity);
}

void Put(const ModelOptions& model, v1::Problem& message) {
  if (model.scheduler) message.set_scheduler(ToWire(*model.scheduler));
  if (model.task) message.set_task(ToWire(*model.task));
  if (model.multiplicity) message.set_multiplicity(ToWire(*model.multiplicity));
  if (model.visibility) message.set_visibility(*model.visibility);
  if (model.chirality) message.set_chirality(*model.chirality);
  if (model.colours) message.set_colours(*model.colours);
  if (model.crashes) message.set_crashes(*model.crashes);
  if (model.opaque) message.set_opaque(*model.opaque);
  if (model.exclusive) message.set_exclusive(*model.exclusive);
}

v1::Problem SpelledOut(const Problem& problem) {
  v1::Problem message = ToWire(problem);
  Put(AllOf(problem.model), message);
  return message;
}

v1::Problem ToWire(const Problem& problem) {
  v1::Problem message;
  message.set_robots(problem.ring.robots);
  message.set_nodes(problem.ring.nodes);
  message.set_scheduler(ToWire(problem.model.scheduler));
  if (!problem.model.in_paper()) Put(AllOf(problem.model), message);
  message.set_objective(ToWire(problem.objective));
  if (problem.minimize) message.set_method(v1::METHOD_LEAST_COST);
  if (problem.starts.named()) {
    message.mutable_starts()->set_kind(
        static_cast<v1::StartSet::Kind>(problem.starts.kind()));
  }
  for (const Placement& name : problem.starts.Listed())
    Put(name, *message.mutable_starts()->add_list());
  message.set_any_start(problem.any_start);
  message.set_last_nodes(problem.last_nodes);
  for (const Graph& graph : problem.Graphs()) message.add_graphs(graph.Name());
  return message;
}

absl::StatusOr<Move> FromWire(v1::Move move) {
  return Known<Move>("move", move, v1::MOVE_EITHER);
}

absl::StatusOr<Objective> FromWire(v1::Objective objective) {
  if (objective == v1::OBJECTIVE_UNSPECIFIED) return Objective::kMoves;
  return Known<Objective>("objective", objective, v1::Objective_MAX);
}

absl::StatusOr<Scheduler> FromWire(v1::Scheduler scheduler) {
  if (scheduler == v1::SCHEDULER_UNSPECIFIED) return Scheduler::kFsync;
  return Known<Scheduler>("scheduler", scheduler, v1::Scheduler_MAX);
}

absl::StatusOr<Symmetry> FromWire(v1::Symmetry symmetry) {
  return Known<Symmetry>("symmetry", symmetry, v1::Symmetry_MAX);
}

absl::StatusOr<std::vector<Graph>> GraphsIn(const v1::Problem& problem) {
  if (problem.graphs().empty() ||
      (problem.graphs_size() == 1 && RingSizesIn(problem.graphs(0)))) {
    return std::vector<Graph>();
  }
  if (problem.last_nodes() != 0)
    return BadInput("last_nodes is for rings, and does not go with graphs");
  return In("graph", ParseGraphs(std::vector(problem.graphs().begin(),
                                             problem.graphs().end())));
}

absl::StatusOr<int> NodesIn(const v1::Problem& problem) {
  if (problem.graphs().empty()) return problem.nodes();
  ASSIGN_OR_RETURN(const std::vector<Graph> graphs, GraphsIn(problem));
  ASSIGN_OR_RETURN(const int64_t nodes,
                   graphs.empty()
                       ? In("the size of the ring",
                            ParseInteger(RingSizesIn(problem.graphs(0)).value(),
                                         kMinNodes, kMaxNodes))
                       : graphs[0].nodes());
  if (problem.nodes() == 0 || problem.nodes() == nodes)
    return static_cast<int>(nodes);
  return BadInput("nodes is ", problem.nodes(), ", but the graph has ", nodes,
                  "; leave it unset");
}

absl::StatusOr<Ring> RingIn(const v1::Problem& problem, int robots) {
  if (problem.graphs().empty()) return Ring::Of(robots, problem.nodes());
  ASSIGN_OR_RETURN(const int nodes, NodesIn(problem));
  RETURN_IF_ERROR(Ring::Of(robots, kMinNodes).status());
  return Ring{robots, nodes};
}

absl::StatusOr<ModelOptions> ModelOptionsIn(const v1::Problem& problem) {
  const auto& unknown = v1::Problem::GetReflection()->GetUnknownFields(problem);
  if (!unknown.empty()) {
    return BadInput("problem sets field number ", unknown.field(0).number(),
                    ", which this version does not know; leave it unset or "
                    "upgrade the server");
  }
  ModelOptions model;
  RETURN_IF_ERROR(ReadPart("scheduler", problem.scheduler(), v1::Scheduler_MAX,
                           model.scheduler));
  RETURN_IF_ERROR(ReadPart("task", problem.task(), v1::Task_MAX, model.task));
  RETURN_IF_ERROR(ReadPart("multiplicity", problem.multiplicity(),
                           v1::Multiplicity_MAX, model.multiplicity));
  if (problem.has_visibility()) model.visibility = problem.visibility();
  if (problem.has_chirality()) model.chirality = problem.chirality();
  if (problem.has_colours()) model.colours = problem.colours();
  if (problem.has_crashes()) model.crashes = problem.crashes();
  if (problem.has_opaque()) model.opaque = problem.opaque();
  if (problem.has_exclusive()) model.exclusive = problem.exclusive();
  if (problem.graphs().empty()) return model;
  ASSIGN_OR_RETURN(const std::vector<Graph> graphs, GraphsIn(problem));
  if (!graphs.empty()) model.graph = graphs[0];
  return model;
}

absl::StatusOr<Problem> FromWire(const v1::Problem& problem) {
  ASSIGN_OR_RETURN(const ModelOptions options, ModelOptionsIn(problem));
  const Model model = options.Over({});
  ASSIGN_OR_RETURN(const Ring ring, RingIn(problem, problem.robots()));
  ASSIGN_OR_RETURN(const Objective objective, FromWire(problem.objective()));
  if (problem.method() != v1::METHOD_UNSPECIFIED) {
    RETURN_IF_ERROR(
        Known<int>("method", problem.method(), v1::Method_MAX).status());
  }
  RETURN_IF_ERROR(model.Check(ring.robots));
  Problem read{.ring = ring,
               .model = model,
               .objective = objective,
               .minimize = problem.method() == v1::METHOD_LEAST_COST,
               .any_start = problem.any_start(),
               .last_nodes = problem.last_nodes() == ring.nodes
                                 ? 0
                                 : problem.last_nodes()};
  if (!model.graph.is_ring()) {
    ASSIGN_OR_RETURN(read.more_graphs, GraphsIn(problem));
    read.more_graphs.erase(read.more_graphs.begin());
  }
  RETURN_IF_ERROR(ReadStarts(problem.starts(), read));
  RETURN_IF_ERROR(read.Check());
  return read;
}

absl::StatusOr<Run> RunFrom(Ring ring, const Model& model,
                            const v1::Configuration& start) {
  v1::Configuration unlit = start;
  unlit.clear_lights();
  if (!start.gaps().empty() && !model.graph.is_ring()) {
    return BadInput(
        "only a ring has gaps; give the node of each robot, as in @0,1,4");
  }
  if (!start.nodes().empty()) {
    if (!start.gaps().empty() || !start.positions().empty())
      return BadInput("give exactly one of gaps, positions and nodes");
    ASSIGN_OR_RETURN(
        const std::vector<int> named,
        (NamedPlacement{{start.nodes().begin(), start.nodes().end()}}.On(
            ring, model.graph)));
    unlit.mutable_positions()->Assign(named.begin(), named.end());
  }
  RETURN_IF_ERROR(FromWire(ring, unlit).status());
  ASSIGN_OR_RETURN(std::vector<Colour> lights,
                   ParseLights(start.lights(), ring.robots, model.colours));
  std::vector<int> positions(unlit.positions().begin(),
                             unlit.positions().end());
  int node = 0;
  for (const int gap : start.gaps()) {
    positions.push_back(node);
    node = ring.Wrap(node + gap + 1);
  }
  return Run::From(ring, model, std::move(positions), std::move(lights));
}

absl::StatusOr<Run> RunFrom(const Problem& problem,
                            const v1::Configuration& start) {
  if (!start.graph().empty()) {
    ASSIGN_OR_RETURN(const Graph graph, GraphOf(start));
    if (graph != problem.model.graph &&
        !std::ranges::binary_search(problem.more_graphs, graph)) {
      return BadInput("it is on ", graph.Describe(),
                      ", and the problem is not");
    }
    Model model = problem.model;
    model.graph = graph;
    return RunFrom({problem.ring.robots, graph.nodes()}, model, start);
  }
  if (problem.last_nodes == 0) {
    absl::StatusOr<Run> run = RunFrom(problem.ring, problem.model, start);
    if (run.ok() || problem.more_graphs.empty()) return run;
    return BadInput(run.status().message(), "; this is read on ",
                    problem.model.graph.Name(), " unless it ends as in \"on ",
                    problem.more_graphs.back().Name(), "\"");
  }
  if (start.gaps().empty())
    return BadInput("give gaps, since positions do not say which ring it is");
  const int64_t nodes = std::accumulate(
      start.gaps().begin(), start.gaps().end(), int64_t{start.gaps_size()});
  if (nodes < problem.ring.nodes || nodes > problem.last_nodes) {
    return BadInput("the gaps are for n = ", nodes,
                    "; the strategy is for n = ", problem.ring.nodes, " to ",
                    problem.last_nodes);
  }
  return RunFrom({problem.ring.robots, static_cast<int>(nodes)}, problem.model,
                 start);
}

absl::StatusOr<StartSet::Kind> KindOf(const v1::StartSet& starts) {
  if (!v1::StartSet::Kind_IsValid(starts.kind())) {
    return BadInput("starts.kind is ", starts.kind(),
                    ", which this version does not know");
  }
  if (starts.list().empty()) return static_cast<StartSet::Kind>(starts.kind());
  if (starts.kind() == v1::StartSet::KIND_UNSPECIFIED)
    return StartSet::Kind::kListed;
  return BadInput("starts: give either a kind or a list");
}

absl::StatusOr<std::vector<Placement>> ListedIn(const Problem& problem,
                                                const v1::StartSet& starts) {
  if (starts.list_size() > kMostListedStarts) {
    return OverLimit("starts.list has ", FormatCount(starts.list_size()),
                     "; the limit is ", FormatCount(kMostListedStarts));
  }
  std::vector<Placement> listed;
  const auto add = [&](const absl::StatusOr<Run>& run) -> absl::Status {
    RETURN_IF_ERROR(run.status());
    listed.push_back(Placement::Of(run->ring, run->model.graph,
                                   run->start.positions, run->start.lights));
    if (listed.size() <= kMostListedStarts) return absl::OkStatus();
    return OverLimit(
        "on all the graphs, the starts are more than the limit of ",
        FormatCount(kMostListedStarts));
  };
  const auto add_on_each = [&](const v1::Configuration& start) -> absl::Status {
    if (!start.graph().empty()) return add(RunFrom(problem, start));
    RETURN_IF_ERROR(add(RunFrom(problem.ring, problem.model, start)));
    for (Model model = problem.model;
         const Graph& graph : problem.more_graphs) {
      model.graph = graph;
      RETURN_IF_ERROR(
          add(RunFrom({problem.ring.robots, graph.nodes()}, model, start)));
    }
    return absl::OkStatus();
  };
  for (int i = 0; i < starts.list_size(); ++i) {
    if (const absl::Status added = add_on_each(starts.list(i)); !added.ok())
      return In(absl::StrCat("starts.list[", i, "]"), added);
  }
  return listed;
}

absl::Status ReadStarts(const v1::StartSet& starts, Problem& problem) {
  ASSIGN_OR_RETURN(const StartSet::Kind kind, KindOf(starts));
  if (kind == StartSet::Kind::kListed) {
    ASSIGN_OR_RETURN(std::vector<Placement> listed, ListedIn(problem, starts));
    problem.List(std::move(listed));
  } else {
    problem.starts = StartSet(kind);
  }
  return absl::OkStatus();
}

absl::StatusOr<View> FromWire(Ring ring, const v1::View& view) {
  if (view.has_observation() || view.has_configuration()) {
    ASSIGN_OR_RETURN(const Observation seen, ObservationIn({ring}, view));
    return View::FromGaps(ring, seen.Gaps());
  }
  if (view.gaps().empty() == view.occupancy().empty()) {
    return BadInput("give exactly one of gaps and occupancy");
  }
  if (view.occupancy().empty()) return View::FromGaps(ring, view.gaps());
  return In("occupancy", View::FromOccupancy(ring, view.occupancy()));
}

absl::StatusOr<Configuration> FromWire(Ring ring,
                                       const v1::Configuration& configuration) {
  if (configuration.gaps().empty() == configuration.positions().empty()) {
    return BadInput("give exactly one of gaps and positions");
  }
  RETURN_IF_ERROR(ParseLights(configuration.lights(), ring.robots, 1).status());
  if (configuration.positions().empty()) {
    return Configuration::FromGaps(ring, configuration.gaps());
  }
  return Configuration::FromPositions(ring, configuration.positions());
}

}  // namespace ringsynth
