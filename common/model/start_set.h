#pragma once

#include <compare>
#include <optional>
#include <string>
#include <vector>

#include "absl/types/span.h"
#include "common/model/config_class.h"
#include "common/model/placement.h"

namespace ringsynth {

inline constexpr int kMostListedStarts = 10'000;

// The classes that one algorithm has to serve. Lists that name the same
// classes are equal, however they were written.
class StartSet {
 public:
  // Gatherable means under SSYNC. Files hold these numbers.
  enum class Kind {
    kAsManyAsPossible,
    kGatherable,
    kAll,
    kTowerFree,
    kGatherableTowerFree,
    kListed,
    kRigid,
    kRigidTowerFree,
    kAperiodic,
    kAperiodicTowerFree,
  };

  // What a kind asks of a class.
  struct Filter {
    // Each lets fewer classes pass than the one before.
    enum class Shape { kAny, kAperiodic, kGatherable, kRigid };

    static Filter Of(Kind kind);
    Kind kind() const;

    // Gatherable is not known from the shape, and lets every class pass.
    bool Passes(Symmetry symmetry) const;

    Shape shape = Shape::kAny;
    bool tower_free = false;
  };

  StartSet() = default;
  // Any kind but kListed.
  explicit StartSet(Kind kind) : kind_(kind) {}
  // At least one.
  explicit StartSet(absl::Span<const Configuration> starts);
  // At least one, each under the name that it is to keep.
  static StartSet OfNames(std::vector<Placement> names);

  Kind kind() const { return kind_; }
  // The user has chosen the starts, so the answer is for all of them or none.
  bool chosen() const { return kind_ != Kind::kAsManyAsPossible; }
  bool listed() const { return kind_ == Kind::kListed; }
  bool named() const { return chosen() && !listed(); }
  // If listed on a ring: the names of the classes, ascending.
  const std::vector<std::vector<int>>& names() const { return names_; }
  // The same with their lights, on any graph.
  std::vector<Placement> Listed() const;
  // Without those that are listed on other graphs. That may leave none.
  StartSet On(const Graph& graph) const;

  // On a ring. Lights aside, and without chirality.
  bool Contains(const Configuration& rep, bool gatherable) const;

  // Fails with Reason::kNoStart if a named set plainly has no class there.
  absl::Status CheckNotEmpty(Ring ring, const Graph& graph = {}) const;
  // The error for a set that has turned out empty.
  absl::Status Empty(Ring ring, const Graph& graph = {}) const;

  // A start whose symmetry defeats every algorithm in the paper's model, if the
  // set has one.
  std::optional<Placement> LostStart(Ring ring) const;

  // "tower-free", or "from" and a digest of the list. Empty if not chosen.
  std::string Tag() const;

  friend auto operator<=>(const StartSet&, const StartSet&) = default;

 private:
  Kind kind_ = Kind::kAsManyAsPossible;
  std::vector<std::vector<int>> names_;
  std::vector<std::vector<Colour>> lights_;  // One for each name.
  std::vector<Placement> by_nodes_;  // On other graphs, in place of those two.
};

// "rigid-tower-free". Not for kAsManyAsPossible or kListed.
absl::string_view Name(StartSet::Kind kind);

// One name, or the intersection of several, as in "rigid,tower-free".
absl::StatusOr<StartSet::Kind> ParseStartKind(absl::string_view text);

}  // namespace ringsynth
