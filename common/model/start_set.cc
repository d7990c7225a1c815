#include "common/model/start_set.h"

#include <algorithm>
#include <numeric>

#include "absl/strings/str_split.h"
#include "common/base/digest.h"
#include "common/base/status.h"
#include "common/model/names.h"

namespace ringsynth {
namespace {

using Shape = StartSet::Filter::Shape;

struct NamedSet {
  absl::string_view name;
  StartSet::Kind kind;
  StartSet::Filter filter;
};

using enum StartSet::Kind;

constexpr NamedSet kNamedSets[] = {
    {"gatherable", kGatherable, {Shape::kGatherable, false}},
    {"all", kAll, {Shape::kAny, false}},
    {"tower-free", kTowerFree, {Shape::kAny, true}},
    {"gatherable-tower-free", kGatherableTowerFree, {Shape::kGatherable, true}},
    {"rigid", kRigid, {Shape::kRigid, false}},
    {"rigid-tower-free", kRigidTowerFree, {Shape::kRigid, true}},
    {"aperiodic", kAperiodic, {Shape::kAperiodic, false}},
    {"aperiodic-tower-free", kAperiodicTowerFree, {Shape::kAperiodic, true}}};

}  // namespace

StartSet::StartSet(absl::Span<const Configuration> starts) {
  std::vector<Placement> names;
  for (const Configuration& start : starts)
    names.push_back({ConfigClass::Of(start).rep().Gaps()});
  *this = OfNames(std::move(names));
}

StartSet StartSet::OfNames(std::vector<Placement> names) {
  RINGSYNTH_CHECK(!names.empty());
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  StartSet set(Kind::kListed);
  if (!names[0].graph.is_ring()) {
    set.by_nodes_ = std::move(names);
    return set;
  }
  for (Placement& name : names) {
    set.names_.push_back(std::move(name.gaps));
    set.lights_.push_back(std::move(name.lights));
  }
  return set;
}

std::vector<Placement> StartSet::Listed() const {
  std::vector<Placement> listed = by_nodes_;
  listed.reserve(names_.size());
  for (size_t i = 0; i < names_.size(); ++i)
    listed.push_back({names_[i], lights_[i]});
  return listed;
}

StartSet StartSet::On(const Graph& graph) const {
  StartSet some = *this;
  std::erase_if(some.by_nodes_,
                [&](const Placement& start) { return start.graph != graph; });
  return some;
}

StartSet::Filter StartSet::Filter::Of(Kind kind) {
  if (kind == Kind::kListed) return {};
  if (kind == Kind::kAsManyAsPossible) return {Shape::kGatherable};
  return std::ranges::find(kNamedSets, kind, &NamedSet::kind)->filter;
}

StartSet::Kind StartSet::Filter::kind() const {
  return std::ranges::find_if(kNamedSets,
                              [&](const NamedSet& set) {
                                return set.filter.shape == shape &&
                                       set.filter.tower_free == tower_free;
                              })
      ->kind;
}

bool StartSet::Filter::Passes(Symmetry symmetry) const {
  return shape == Shape::kRigid
             ? symmetry == Symmetry::kRigid
             : shape != Shape::kAperiodic || symmetry != Symmetry::kPeriodic;
}

bool StartSet::Contains(const Configuration& rep, bool gatherable) const {
  if (kind_ == Kind::kListed)
    return std::ranges::binary_search(names_, rep.Gaps());
  const Filter filter = Filter::Of(kind_);
  if (filter.tower_free && rep.tower_count() < rep.ring().robots) return false;
  if (filter.shape == Shape::kGatherable) return gatherable;
  return filter.shape == Shape::kAny ||
         filter.Passes(ConfigClass::Of(rep).symmetry());
}

absl::Status StartSet::CheckNotEmpty(Ring ring, const Graph& graph) const {
  if (listed() && names_.empty() && by_nodes_.empty())
    return Empty(ring, graph);
  if (!named()) return absl::OkStatus();
  const auto [shape, tower_free] = Filter::Of(kind_);
  if (!graph.is_ring()) {
    return tower_free && ring.robots > ring.nodes ? Empty(ring, graph)
                                                  : absl::OkStatus();
  }
  // Up to two robots, or two empty nodes, always have an axis; a full ring is
  // periodic.
  const int fewest_empty = shape == Shape::kRigid ? 3 : shape != Shape::kAny;
  const bool empty = (shape == Shape::kRigid && ring.robots < 3) ||
                     (tower_free && ring.nodes - ring.robots < fewest_empty);
  return empty ? Empty(ring) : absl::OkStatus();
}

absl::Status StartSet::Empty(Ring ring, const Graph& graph) const {
  return Because(Reason::kNoStart,
                 BadInput("with k = ", ring.robots,
                          graph.is_ring() ? absl::StrCat(", n = ", ring.nodes)
                                          : " on " + graph.Describe(),
                          " no class is ", listed() ? "listed" : Tag(),
                          ", so the set of starts is empty"));
}

std::optional<Placement> StartSet::LostStart(Ring ring) const {
  std::vector<std::vector<int>> candidates = names_;
  if (named()) {
    // Equal groups, evenly spaced; and one group, which has an edge-edge axis
    // if k and n are even. A group is a row, or else two towers side by side.
    for (const int groups : {std::gcd(ring.robots, ring.nodes), 1}) {
      const int robots = ring.robots / groups;
      const int nodes = ring.nodes / groups;
      std::vector<int> group(robots, robots < nodes ? 0 : -1);
      if (robots >= nodes && nodes > 1) group[(robots - 1) / 2] = 0;
      group.back() += nodes - robots - std::reduce(group.begin(), group.end());
      std::vector<int>& gaps = candidates.emplace_back();
      for (int i = 0; i < groups; ++i)
        gaps.insert(gaps.end(), group.begin(), group.end());
    }
  }
  for (const std::vector<int>& gaps : candidates) {
    const ConfigClass of = ConfigClass::Of(LayOut(ring, gaps));
    if (LostBySymmetry(of.symmetry()) &&
        Contains(of.rep(), /*gatherable=*/false)) {
      return Placement{of.rep().Gaps()};
    }
  }
  return std::nullopt;
}

std::string StartSet::Tag() const {
  if (!chosen()) return "";
  if (kind_ != Kind::kListed) return std::string(Name(kind_));
  std::string text;
  for (const Placement& name : Listed())
    text += name.Text() + (name.graph.is_ring() ? "" : name.graph.Tag());
  return "from" + Digest(text);
}

absl::string_view Name(StartSet::Kind kind) {
  const auto* set = std::ranges::find(kNamedSets, kind, &NamedSet::kind);
  RINGSYNTH_CHECK(set != std::end(kNamedSets));
  return set->name;
}

absl::StatusOr<StartSet::Kind> ParseStartKind(absl::string_view text) {
  std::vector<absl::string_view> names;
  for (const NamedSet& set : kNamedSets) names.push_back(set.name);
  StartSet::Filter all;
  for (const absl::string_view name : absl::StrSplit(text, ',')) {
    ASSIGN_OR_RETURN(const int index, ParseName(name, names));
    all.shape = std::max(all.shape, kNamedSets[index].filter.shape);
    all.tower_free |= kNamedSets[index].filter.tower_free;
  }
  return all.kind();
}

}  // namespace ringsynth
