#include "server/rules/claim.h"

#include <algorithm>
#include <set>

#include "common/model/classes.h"
#include "server/rules/graph_lines.h"

namespace ringsynth::rules {
namespace {

// `any_lights` is what a line without `lights` is about.
bool SomeLineMatches(const RuleSet& set, const std::vector<ClassPattern>& lines,
                     Ring ring, const Placement& start, bool any_lights) {
  const bool chirality = set.header.model.sensor.chirality;
  const auto lights_match = [&](const ClassPattern& line,
                                const std::vector<int>& gaps) {
    if (!line.lights) return any_lights || start.lights.empty();
    return Placement{gaps, *line.lights}.Name(chirality) ==
           start.Name(chirality);
  };
  std::vector<int> gaps = start.gaps;
  for (int way = 0; way < (chirality ? 1 : 2); ++way) {
    for (size_t turn = 0; turn < gaps.size(); ++turn) {
      for (const ClassPattern& line : lines) {
        if (line.shape.Matches(ring, gaps) && lights_match(line, gaps))
          return true;
      }
      std::ranges::rotate(gaps, gaps.begin() + 1);
    }
    std::ranges::reverse(gaps);
  }
  return false;
}

bool UsesGaps(const Expr& expr) {
  return expr.kind == Expr::Kind::kGap ||
         std::ranges::any_of(expr.operands, UsesGaps);
}

// Tries each way to share out the nodes among the gaps that a line leaves open.
class StartLister {
 public:
  using Visitor = absl::FunctionRef<absl::Status(const std::vector<int>&)>;

  StartLister(const Rule& shape, Ring ring, Budget& budget, Visitor visit)
      : shape_(shape),
        ring_(ring),
        budget_(budget),
        visit_(visit),
        gaps_(ring.robots) {}

  absl::Status List() {
    int64_t edges = ring_.nodes;
    for (int i = 0; i < ring_.robots; ++i) {
      const std::optional<Expr>& equals = shape_.pattern[i].equals;
      if (!equals || UsesGaps(*equals)) {
        open_.push_back(i);
        continue;
      }
      const int64_t gap = Evaluate(*equals, ring_, {});
      if (gap < -1 || gap >= edges) return absl::OkStatus();
      gaps_[i] = static_cast<int>(gap);
      edges -= gap + 1;
    }
    return Fill(0, static_cast<int>(edges));
  }

 private:
  absl::Status Fill(size_t next, int edges) {
    RETURN_IF_ERROR(budget_.Poll());
    if (next == open_.size())
      return edges == 0 && shape_.Matches(ring_, gaps_) ? visit_(gaps_)
                                                        : absl::OkStatus();
    for (int taken = next + 1 == open_.size() ? edges : 0; taken <= edges;
         ++taken) {
      gaps_[open_[next]] = taken - 1;
      RETURN_IF_ERROR(Fill(next + 1, edges - taken));
    }
    return absl::OkStatus();
  }

  const Rule& shape_;
  const Ring ring_;
  Budget& budget_;
  const Visitor visit_;
  std::vector<int> gaps_;
  std::vector<int> open_;
};

}  // namespace

bool ClaimsRing(const RuleSet& set, Ring ring, const Graph& graph) {
  const auto& [kind, listed] = set.header.graphs;
  return (listed.empty() ? kind == graph.kind()
                         : std::ranges::binary_search(listed, graph)) &&
         (!set.header.nodes || Evaluate(*set.header.nodes, ring,
                                        {graph.rows(), graph.columns()}) != 0);
}

bool HasStartPatterns(const RuleSet& set) {
  return !set.header.starts.empty() || !set.header.formations.empty();
}

bool StatesStarts(const RuleSet& set) {
  const RuleSet::Header& header = set.header;
  return HasStartPatterns(set) || !header.non_starts.empty() ||
         !header.non_formations.empty() || header.start_kind;
}

bool ClaimsStart(const RuleSet& set, const ConfigClass& of) {
  if (LostBySymmetry(of.symmetry())) return false;
  if (of.rep().gathered() || !StatesStarts(set)) return true;
  return ClaimsStart(set, of.rep().ring(), {of.rep().Gaps()});
}

bool ClaimsStart(const RuleSet& set, Ring ring, const Placement& start) {
  const RuleSet::Header& header = set.header;
  if (header.start_kind && !IsIn(StartSet(*header.start_kind), start.graph,
                                 ConfigurationOf(ring, start)))
    return false;
  if (!header.on_ring()) {
    const auto covers = [&](const Formation& line) {
      return Covers(line, start, header.model.sensor.chirality);
    };
    return (header.formations.empty() ||
            std::ranges::any_of(header.formations, covers)) &&
           std::ranges::none_of(header.non_formations, covers);
  }
  return (header.starts.empty() ||
          SomeLineMatches(set, header.starts, ring, start,
                          /*any_lights=*/false)) &&
         !SomeLineMatches(set, header.non_starts, ring, start,
                          /*any_lights=*/true);
}

absl::StatusOr<std::vector<Placement>> StatedStarts(const RuleSet& set,
                                                    Ring ring,
                                                    const Model& model,
                                                    const Limits& limits) {
  const bool chirality = model.sensor.chirality;
  const int64_t start_bytes = 512 + int64_t{20} * ring.robots;
  Budget budget(limits);
  std::set<Placement> names;
  for (const Formation& line : set.header.formations) {
    RETURN_IF_ERROR(ForEachPlacement(
        line, ring, model.graph, chirality, [&](const Placement& start) {
          if (ClaimsStart(set, ring, start))
            names.insert(start.Name(chirality));
          return budget.Admit(std::ssize(names),
                              std::ssize(names) * start_bytes);
        }));
  }
  for (const ClassPattern& line : set.header.starts) {
    if (line.shape.pattern.size() != ring.robots) continue;
    const auto add = [&](const std::vector<int>& gaps) {
      const Placement start{gaps, line.lights.value_or(std::vector<Colour>())};
      if (!ClaimsStart(set, ring, start)) return absl::OkStatus();
      names.insert(start.Name(chirality));
      if (!set.header.model.sensor.chirality)
        names.insert(start.Mirrored().Name(chirality));
      return budget.Admit(std::ssize(names), std::ssize(names) * start_bytes);
    };
    RETURN_IF_ERROR(StartLister(line.shape, ring, budget, add).List());
  }
  return std::vector<Placement>(names.begin(), names.end());
}

}  // namespace ringsynth::rules
