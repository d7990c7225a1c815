#include "server/rules/claim.h"

#include <algorithm>

namespace ringsynth::rules {
namespace {

bool SomeLineMatches(const std::vector<ClassPattern>& lines,
                     const Configuration& configuration) {
  std::vector<int> gaps = configuration.Gaps();
  for (int way = 0; way < 2; ++way) {
    for (size_t turn = 0; turn < gaps.size(); ++turn) {
      for (const ClassPattern& line : lines) {
        if (line.shape.Matches(configuration.ring(), gaps)) return true;
      }
      std::ranges::rotate(gaps, gaps.begin() + 1);
    }
    std::ranges::reverse(gaps);
  }
  return false;
}

}  // namespace

bool ClaimsRing(const RuleSet& set, Ring ring) {
  return !set.header.nodes || Evaluate(*set.header.nodes, ring, {}) != 0;
}

bool StatesStarts(const RuleSet& set) {
  return !set.header.starts.empty() || !set.header.non_starts.empty();
}

bool ClaimsStart(const RuleSet& set, const ConfigClass& of) {
  if (LostBySymmetry(of.symmetry())) return false;
  if (of.rep().gathered() || !StatesStarts(set)) return true;
  const RuleSet::Header& header = set.header;
  return (header.starts.empty() || SomeLineMatches(header.starts, of.rep())) &&
         !SomeLineMatches(header.non_starts, of.rep());
}

}  // namespace ringsynth::rules
