// The C headers for graphs that are no rings. A table and a rule file differ
// only in how they find the first rule that matches one reading.
#include <set>

#include "absl/strings/str_join.h"
#include "absl/strings/substitute.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "server/exports/c_graphs_text.h"
#include "server/exports/c_parts.h"

namespace ringsynth::exports {
namespace {

constexpr int64_t kMostNumbersInFrames = 1'000'000;

// The places of an observation are the cells of the patch, row by row, or else
// the nodes.
class Places {
 public:
  explicit Places(const Model& model)
      : model_(model),
        cells_(model.sensor.short_sighted() ? model.patch().Offsets()
                                            : std::vector<Offset>()) {}

  bool whole() const { return cells_.empty(); }
  int size() const {
    return whole() ? model_.graph.nodes() : static_cast<int>(cells_.size());
  }
  int Of(const Observation& seen, const Sighting& sighting) const {
    return whole() ? seen.NodeOf(sighting)
                   : Of(Offset::Unpack(sighting.offset));
  }

  // Where a move leads from a node, or in a patch from its middle. It is -1 if
  // the robot stays, or if there is no such place.
  int After(int node, Move move) const {
    if (!HasPort(move) || PortOf(move) >= model_.graph.Ports(node)) return -1;
    return whole() ? model_.graph.Neighbour(node, PortOf(move))
                   : Of(Offset::Through(PortOf(move)));
  }

  // A row for each node, or one for the middle of the patch.
  std::vector<std::vector<int>> Neighbours() const {
    std::vector<std::vector<int>> rows(whole() ? size() : 1);
    int ports = 0;
    for (int node = 0; node < rows.size(); ++node)
      ports = std::max(ports, model_.graph.Ports(node));
    for (int node = 0; node < rows.size(); ++node) {
      for (int port = 0; port < ports; ++port)
        rows[node].push_back(After(node, MoveThrough(port)));
    }
    return rows;
  }

  // Where each frame takes each place.
  absl::StatusOr<std::vector<std::vector<int>>> Frames() const {
    const bool chirality = model_.sensor.chirality;
    const absl::Span<const int> turns = model_.patch().Turns(chirality);
    std::set<Graph::Frame> frames;
    if (!whole()) frames.insert(turns.begin(), turns.end());
    for (int node = 0; whole() && node < size(); ++node) {
      const Graph::Frames own = model_.graph.FramesAt(node, chirality);
      frames.insert(own.begin(), own.end());
    }
    if (std::ssize(frames) * size() > kMostNumbersInFrames) {
      return OverLimit(
          "the symmetries of the graph need more than the limit of ",
          Counted(kMostNumbersInFrames, "number"), " in a C header");
    }
    std::vector<std::vector<int>> rows;
    for (const Graph::Frame frame : frames) {
      std::vector<int>& row = rows.emplace_back(size());
      for (int place = 0; place < size(); ++place) {
        row[place] = whole() ? model_.graph.Map(frame, place)
                             : Of(cells_[place].Turned(frame));
      }
    }
    return rows;
  }

 private:
  int Of(Offset cell) const {
    const auto found = std::ranges::find(cells_, cell);
    return found == cells_.end() ? -1
                                 : static_cast<int>(found - cells_.begin());
  }

  const Model& model_;
  const std::vector<Offset> cells_;
};

// Writes all before the rules.
absl::Status WriteGeometry(const Job& job, const Places& places) {
  const Model& model = job.problem.model;
  ASSIGN_OR_RETURN(const auto frames, places.Frames());
  const auto neighbours = places.Neighbours();
  std::string names;
  for (int node = 0; !model.graph.is_lattice() && node < places.size();
       ++node) {
    if (model.graph.NodeName(node) == absl::StrCat(node)) continue;
    absl::StrAppend(&names, "/* Node ", node, " is ",
                    model.graph.NodeName(node), ". */\n");
  }
  return job.write(absl::StrCat(
      HeaderTop(job), SensorMacros(job.problem), names,
      absl::Substitute(kGraphTypesInC, places.whole() ? 1 : 0,
                       model.graph.is_lattice() ? 1 : 0, neighbours[0].size(),
                       Braced(neighbours, ",\n  "), frames.size(),
                       Braced(frames, ",\n  "))));
}

}  // namespace

absl::Status WriteHeaderOnGraph(const Job& job,
                                absl::Span<const ObservationRule> rules) {
  const Model& model = job.problem.model;
  const Places places(model);
  RETURN_IF_ERROR(WriteGeometry(job, places));
  std::string actions;
  RETURN_IF_ERROR(
      job.write("static const ringsynth_observation ringsynth_views[] = {\n"));
  for (const auto& [seen, action] : rules) {
    std::vector robots(places.size(), std::vector<int>(model.colours));
    std::vector<int> walls(places.size());
    for (const Sighting& sighting : seen.sightings) {
      const int place = places.Of(seen, sighting);
      (sighting.colour == Sighting::kWall ? walls[place]
                                          : robots[place][sighting.colour]) =
          sighting.robots;
    }
    RETURN_IF_ERROR(job.write(absl::StrCat(
        "  {", seen.light, ", {", Braced(robots, ", "), "}, ",
        places.whole() ? absl::StrCat(seen.place) : Braced({walls}, ""),
        "},\n")));
    absl::StrAppend(&actions, "  {", places.After(seen.place, action.move),
                    ", ", action.light, ", 0},\n");
  }
  return job.write(absl::StrCat(
      "};\n", absl::Substitute(kGraphRulesInC, rules.size(), 1, actions),
      kFirstRowInC, HeaderEnd(model, kDecideOnGraphInC)));
}

absl::Status WriteHeaderOnGraph(const Job& job, const rules::RuleSet& set) {
  const Model& model = job.problem.model;
  const Places places(model);
  RETURN_IF_ERROR(WriteGeometry(job, places));
  std::string actions;
  for (const rules::Rule& rule : set.rules) {
    const bool either = rule.move == Move::kEither;
    absl::StrAppend(
        &actions, "  {", places.After(0, either ? Move::kEast : rule.move),
        ", ", rule.light ? int{*rule.light} : -1, ", ", either ? 1 : 0, "},\n");
  }
  return job.write(absl::StrCat(
      absl::Substitute(kGraphRulesInC, set.rules.size(), 0, actions),
      kFirstRuleInC, RuleTests(set), HeaderEnd(model, kDecideOnGraphInC)));
}

}  // namespace ringsynth::exports
