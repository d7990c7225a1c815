#include "server/proof/probe.h"

#include <algorithm>
#include <utility>

#include "server/proof/inquiry.h"

namespace ringsynth::proof {
namespace {

class Prober {
 public:
  Prober(const rules::RuleSet& set, const Model& model, const Vector& gaps,
         Facts known)
      : set_(set),
        model_(model),
        robots_(set.header.robots),
        inquiry_(gaps, std::move(known)) {}

  Probed Run() && {
    std::vector<int> towers = {0};
    for (int gap = 0; gap < robots_; ++gap) {
      ++towers.back();
      if (!inquiry_.Ask(Literal::AtMost(Unit(robots_, gap), -1)))
        towers.push_back(0);
    }
    towers.pop_back();
    const Symmetries symmetries = AskOrder();
    for (int tower = 0; tower < towers.size(); ++tower) {
      found_.cell.moves.insert(found_.cell.moves.end(), towers[tower],
                               AskWays(towers, tower));
    }
    if (model_.scheduler != Scheduler::kAsync) AskSwaps();
    if (set_.header.nodes) inquiry_.AskOfRing(*set_.header.nodes);
    found_.start = AskStart(static_cast<int>(towers.size()), symmetries);
    found_.cell.facts = inquiry_.facts();
    found_.asked = inquiry_.asked();
    return std::move(found_);
  }

 private:
  struct Symmetries {
    bool periodic = false;
    std::optional<Reading> mirror;
  };

  // No other reading is less, and some may be equal.
  Symmetries AskOrder() {
    Symmetries symmetries;
    for (Reading other{1}; other.index < 2 * robots_; ++other.index) {
      int same = 0;
      while (same < robots_ &&
             inquiry_.AskEqual(same, other.Gap(same, robots_)))
        ++same;
      if (same < robots_) continue;
      if (other.mirrored()) {
        symmetries.mirror = other;
      } else {
        symmetries.periodic = true;
      }
    }
    return symmetries;
  }

  bool AskSees(const rules::Rule& rule, const ViewShape& sight) {
    const auto items = PatternGaps(rule, sight.counts);
    if (!items) return false;
    Binding binding;
    for (const int item : *items) {
      binding.push_back(item < 0 ? -1 : sight.gaps[item]);
    }
    return inquiry_.AskMatches(rule, binding);
  }

  uint8_t AskWays(const std::vector<int>& towers, int tower) {
    const ViewShape ahead = ViewShape::Of(towers, model_.sensor, tower, false);
    const ViewShape behind = ViewShape::Of(towers, model_.sensor, tower, true);
    for (const rules::Rule& rule : set_.rules) {
      const bool as_given = AskSees(rule, ahead);
      const bool other_way = AskSees(rule, behind);
      if (!as_given && !other_way) continue;
      if (rule.move == Move::kStay) return 0;
      if (rule.move != Move::kEither && as_given != other_way) {
        return as_given == (rule.move == Move::kForward) ? kAhead : kBehind;
      }
      found_.unclear |=
          ahead.counts != behind.counts ||
          !std::ranges::equal(ahead.gaps, behind.gaps, [&](int a, int b) {
            return inquiry_.AskEqual(a, b);
          });
      return kAhead | kBehind;
    }
    return 0;
  }

  void AskSwaps() {
    const Ways& moves = found_.cell.moves;
    for (int gap = 0; gap < robots_; ++gap) {
      if ((moves[gap] & kAhead) != 0 &&
          (moves[(gap + 1) % robots_] & kBehind) != 0) {
        inquiry_.Ask(Literal::AtMost(Unit(robots_, gap), 0));
      }
    }
  }

  bool AskSomeLine(const std::vector<rules::ClassPattern>& lines) {
    for (Reading reading; reading.index < 2 * robots_; ++reading.index) {
      Binding binding(robots_);
      for (int i = 0; i < robots_; ++i) binding[i] = reading.Gap(i, robots_);
      for (const rules::ClassPattern& line : lines) {
        if (inquiry_.AskMatches(line.shape, binding)) return true;
      }
    }
    return false;
  }

  // The axis halves two gaps, each of an even number of nodes.
  bool AskEdgeEdge(Reading mirror) {
    int edges = 0;
    for (int gap = 0; gap < robots_ && robots_ % 2 == 0; ++gap) {
      edges += mirror.Gap(gap, robots_) == gap &&
               inquiry_.Ask(Literal::Congruent(Unit(robots_, gap), 2, 0));
    }
    return edges == 2;
  }

  // As rules::ClaimsStart.
  bool AskStart(int towers, const Symmetries& symmetries) {
    using Shape = StartSet::Filter::Shape;
    const rules::RuleSet::Header& header = set_.header;
    if (model_.in_paper()) {
      if (towers == 1) return true;
      if (symmetries.periodic ||
          (symmetries.mirror && AskEdgeEdge(*symmetries.mirror))) {
        return false;
      }
    }
    const auto [shape, tower_free] =
        StartSet::Filter::Of(header.start_kind.value_or(StartSet::Kind::kAll));
    if ((tower_free && towers < robots_) ||
        (shape == Shape::kAperiodic && symmetries.periodic) ||
        (shape == Shape::kRigid &&
         (symmetries.periodic || symmetries.mirror))) {
      return false;
    }
    return (header.starts.empty() || AskSomeLine(header.starts)) &&
           !AskSomeLine(header.non_starts);
  }

  const rules::RuleSet& set_;
  const Model& model_;
  const int robots_;
  Inquiry inquiry_;
  Probed found_;
};

}  // namespace

Probed Probe(const rules::RuleSet& set, const Model& model, const Vector& gaps,
             Facts known) {
  return Prober(set, model, gaps, std::move(known)).Run();
}

std::optional<std::vector<int>> PatternGaps(const rules::Rule& rule,
                                            const std::vector<int>& counts) {
  std::vector<int> items;
  for (int node = 0; node < counts.size(); ++node) {
    if (rule.nodes.empty()) {
      if (node > 0) items.insert(items.end(), counts[node] - 1, -1);
    } else if (node >= rule.nodes.size() ||
               !rule.nodes[node].Matches({counts[node]}, std::nullopt)) {
      return std::nullopt;
    }
    items.push_back(node);
  }
  if (items.size() != rule.pattern.size()) return std::nullopt;
  return items;
}

}  // namespace ringsynth::proof
