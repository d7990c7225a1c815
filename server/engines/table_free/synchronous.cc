#include "server/engines/table_free/synchronous.h"

#include "common/base/status.h"
#include "server/engines/table_free/cases.h"
#include "server/engines/table_free/steps.h"

namespace ringsynth::table_free {
namespace {

std::optional<Plateau> EvenPlateau(const Configuration& rep,
                                   const Weber& weber) {
  const std::optional<Plateau> plateau = Plateau::Of(rep, weber);
  if (plateau && plateau->length % 2 == 0 && rep.tower_count() > 2)
    return plateau;
  return std::nullopt;
}

// By the theorem of docs/theory/exact.md, for SSYNC.
bool IsTight(const ConfigClass& of) {
  if (of.symmetry() == Symmetry::kRigid) return true;
  const Weber weber = Weber::Of(of.rep());
  return weber.unique() || EvenPlateau(of.rep(), weber);
}

}  // namespace

std::optional<Choice> WithoutPendingMoves(const ConfigClass& of,
                                          const Weber& weber) {
  if (of.symmetry() == Symmetry::kRigid) {
    std::optional<Decision> step =
        FirstNarrowingStep(of, weber, [](int) { return true; }, IsTight);
    RINGSYNTH_CHECK(step.has_value());
    return Choice{weber.bound, *std::move(step)};
  }
  if (const std::optional<Plateau> plateau = EvenPlateau(of.rep(), weber))
    return Choice{weber.bound,
                  Converge(of.rep(), plateau->first, plateau->last)};
  return std::nullopt;
}

}  // namespace ringsynth::table_free
