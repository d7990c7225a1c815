#include "server/engines/exact/descent.h"

#include <deque>
#include <optional>

#include "server/engines/exact/axis_bound.h"
#include "server/engines/exact/weighing.h"

namespace ringsynth {
namespace {

// A class whose weighing waits for those after it on the path. Their bounds are
// lower, so the path has no cycle.
struct Waiting {
  ConfigClass of;
  int answers = 0;  // How many of its open outcomes are known, in order.
};

}  // namespace

Picks Descend(const Problem& problem, const ConfigClass& of, int64_t work_limit,
              const StopCheck& stop) {
  Picks picks;
  // The lower bounds of the classes that were weighed and not settled.
  absl::node_hash_map<Configuration, int64_t> missed;
  std::deque<Waiting> path = {{of}};
  int64_t work_left = work_limit;
  for (int64_t turn = 1; !path.empty(); ++turn) {
    if (turn % 256 == 0 && stop()) return {};
    Waiting& last = path.back();
    int asked = 0;
    const auto range_of =
        [&](const ConfigClass& next) -> std::optional<CostRange> {
      const auto pick = picks.find(next.rep());
      // The weighing starts again after each open outcome, even a known one:
      // its work must not depend on what was met before.
      if (asked++ == last.answers) {
        ++last.answers;
        if (pick == picks.end() && !missed.contains(next.rep())) {
          path.push_back({next});
        }
        return std::nullopt;
      }
      if (pick == picks.end()) return CostRange{missed.at(next.rep())};
      return CostRange{pick->second.cost, pick->second.cost};
    };
    const int64_t bound = OpenBound(problem.objective, last.of);
    const std::optional<Weighing> verdict =
        Weigh(problem, last.of, {bound, bound}, range_of, work_left);
    if (work_left < 0) return {};
    if (!verdict) continue;
    if (verdict->settled) {
      picks.emplace(last.of.rep(), verdict->pick);
    } else {
      missed.emplace(last.of.rep(), verdict->least);
    }
    path.pop_back();
  }
  if (!picks.contains(of.rep())) return {};
  return picks;
}

}  // namespace ringsynth
