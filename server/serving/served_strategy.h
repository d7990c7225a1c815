#pragma once

#include <memory>
#include <string>

#include "server/engines/resolve.h"
#include "server/serving/sources.h"

namespace ringsynth {

// The algorithm that answers one call, whichever engine or user it is from. All
// waiting for its id is done when it is opened. One object serves one thread.
class ServedStrategy {
 public:
  // For queries about single views or starts. It takes a solve only where the
  // id depends on one, and that goes on if the asker leaves. Fails if there is
  // no algorithm. `sources` must outlive the result.
  static absl::StatusOr<ServedStrategy> ForQueries(const Sources& sources,
                                                   const Question& question,
                                                   const Resolution& resolution,
                                                   const Asker& asker);

  // With its whole solution, which may be that there is no algorithm. A solve
  // stops when its last asker leaves.
  static absl::StatusOr<ServedStrategy> Solved(
      const Sources& sources, const Question& question,
      const Resolution& resolution, const Asker& asker,
      const SolutionCache::Report& report = nullptr);

  // The key that answers the resolution, as far as is known without a solve.
  static const SolutionKey& KeyFor(const Sources& sources,
                                   const Resolution& resolution);

  const SolutionKey& key() const { return key_; }
  const std::string& id() const { return id_; }
  absl::Status HasAlgorithm() const;
  // Its limit is empty unless one cut the search.
  Solution::Shortfall shortfall() const;

  // What the robots run on a ring of the problem. This must outlive it.
  std::shared_ptr<const Algorithm> On(Ring ring) const;

  // It has one of these three.
  const ClassTable* classes() const;
  const ObservationTable* observations() const;
  const rules::AlgorithmFile* file() const { return file_.get(); }

  // Null for a file, and for the exact strategy unless it is Solved().
  const Solution* solution() const { return solution_.get(); }

 private:
  using Solver = absl::FunctionRef<absl::StatusOr<SolutionPtr>(
      const SolutionCache::Order&)>;

  static absl::StatusOr<ServedStrategy> Open(const Sources& sources,
                                             const Question& question,
                                             const Resolution& resolution,
                                             Solver solve);

  SolutionKey key_;
  std::string id_;
  SolutionPtr solution_;
  std::unique_ptr<const ClassTable> on_demand_;
  std::shared_ptr<const rules::AlgorithmFile> file_;
};

}  // namespace ringsynth
