#include "server/engines/async/selection.h"

#include <algorithm>

#include "server/engines/async/restarts.h"

namespace ringsynth::search::async {
namespace {

// Work for each class of the ring. None of these depends on a limit, so a
// search that ends within its limits ends the same way within any.
constexpr int64_t kWorkForABound = 2'000'000;
constexpr int64_t kWorkOfAFirstTry = 500'000;
constexpr int64_t kWorkForTheLargestSet = 5'000'000;

class Selector {
 public:
  Selector(StateSpace& space, StartIds starts, Budget& budget,
           const SolveOptions& options, Approach approach)
      : space_(space),
        catalog_(space.catalog()),
        budget_(budget),
        options_(options),
        starts_(std::move(starts)),
        bounded_(space, Demand::kBounded, budget),
        gathering_(space, Demand::kGathering, budget,
                   approach == Approach::kAllAtOnce
                       ? Counterexamples::kAll
                       : Counterexamples::kNearest),
        result_{.algorithm = catalog_.Favourites()} {
    if (approach == Approach::kClassByClass) builder_.emplace(space, budget);
    // The near ones first: the far ones tend to lead through them.
    std::ranges::stable_sort(
        starts_, {}, [&](ClassId id) { return catalog_.LeastCost(id); });
  }

  absl::StatusOr<Selection> Run(bool all_or_none) && {
    absl::Status status = all_or_none ? All() : Most();
    const bool has_answer =
        !result_.served.empty() || !result_.conflicts.empty();
    if (!has_answer || !absl::IsResourceExhausted(status)) {
      RETURN_IF_ERROR(status);
    }
    result_.cut_by = std::move(status);
    return std::move(result_);
  }

 private:
  absl::Status All() {
    Report("algorithm", 0, starts_.size());
    if (!catalog_.LeastCost(starts_.front())) {
      result_.conflicts = {{starts_.front()}};
      return absl::OkStatus();
    }
    ASSIGN_OR_RETURN(Trial trial, Ask(starts_));
    if (trial.result == Result::kSat) {
      result_.served = starts_;
      result_.algorithm = std::move(trial.algorithm);
      return absl::OkStatus();
    }
    result_.conflicts = {std::move(trial.core)};
    return Minimize(result_.conflicts.front(), 0);
  }

  absl::Status Most() {
    Report("algorithm", 0, starts_.size());
    if (builder_) {
      RETURN_IF_ERROR(ServeWhatCanBeBuilt());
    } else {
      RETURN_IF_ERROR(ServeWhatTheFavouritesDo());
      RETURN_IF_ERROR(Grow(bounded_, Unserved(), PerClass(kWorkForABound)));
    }
    // In rounds, so that one hard start does not starve the others.
    for (int64_t allowance = PerClass(kWorkOfAFirstTry); !Unsettled().empty();
         allowance = 2 * std::min(allowance, INT64_MAX / 2)) {
      if (builder_) RETURN_IF_ERROR(RefuteAlone(Unsettled(), allowance));
      RETURN_IF_ERROR(Grow(gathering_, Unsettled(), allowance));
    }
    for (StartIds& conflict : refuted_) {
      Report("blame", result_.conflicts.size(), refuted_.size());
      // The first approach asks even where it knows, and must keep its count.
      if (!builder_ || conflict.size() > 1) {
        ASSIGN_OR_RETURN(const Trial alone, Ask({conflict.front()}));
        if (alone.result == Result::kUnsat) conflict.resize(1);
      }
      result_.conflicts.push_back(conflict);
    }
    for (StartIds& conflict : result_.conflicts) {
      RETURN_IF_ERROR(Minimize(conflict, 1));
    }
    return Enlarge();
  }

  int64_t PerClass(int64_t work) const { return work * catalog_.size(); }

  void Report(const char* phase, size_t done, size_t total) const {
    options_.report(
        {phase, static_cast<int64_t>(done), static_cast<int64_t>(total)});
  }

  StartIds Unserved() const { return Without(starts_, result_.served); }

  StartIds Unsettled() const {
    StartIds left_out;
    for (const StartIds& conflict : refuted_) left_out.push_back(conflict[0]);
    return Without(Unserved(), left_out);
  }

  // Prefers a bounded cost, but takes no for an answer only from the search
  // that has no such demand.
  absl::StatusOr<Trial> Ask(const StartIds& starts, int64_t until = INT64_MAX) {
    const Candidate from = catalog_.Favourites();
    const int64_t left = until - budget_.work();
    ASSIGN_OR_RETURN(
        Trial trial,
        builder_ ? BuildAll(*builder_, starts, until)
                 : bounded_.Decide(starts, from,
                                   std::min(PerClass(kWorkForABound), left)));
    if (trial.result == Result::kSat) return trial;
    return gathering_.Decide(starts, from, until - budget_.work());
  }

  // Leaves a useful algorithm even if a limit cuts the first real question.
  absl::Status ServeWhatTheFavouritesDo() {
    ASSIGN_OR_RETURN(const Survey survey,
                     Survey::Of(space_, result_.algorithm, starts_,
                                Demand::kBounded, budget_));
    result_.served = Without(starts_, survey.failing);
    return absl::OkStatus();
  }

  absl::Status ServeWhatCanBeBuilt() {
    for (const Builder::Effort effort : kRestarts) {
      RETURN_IF_ERROR(BuildMore(*builder_, effort, Unsettled(), result_.served,
                                result_.algorithm));
      Report("algorithm", result_.served.size() + refuted_.size(),
             starts_.size());
      // What the narrowest rounds leave is more often possible than not.
      if (effort.most_groups == kRestarts[0].most_groups) continue;
      RETURN_IF_ERROR(RefuteAlone(Unsettled(), effort.work_limit));
    }
    return absl::OkStatus();
  }

  // Far cheaper than to ask about a start beside all that are served.
  absl::Status RefuteAlone(const StartIds& starts, int64_t allowance) {
    for (const ClassId id : starts) {
      ASSIGN_OR_RETURN(const Trial trial,
                       gathering_.Decide({id}, result_.algorithm, allowance));
      if (trial.result == Result::kUnsat) refuted_.push_back({id});
    }
    return absl::OkStatus();
  }

  // Serves each of `more` that can join those before it. Asks about all at
  // once, and about halves if that fails.
  absl::Status Grow(Search& search, absl::Span<const ClassId> more,
                    int64_t allowance) {
    if (more.empty()) return absl::OkStatus();
    Report("algorithm", result_.served.size() + refuted_.size(),
           starts_.size());
    StartIds wanted = Joined(result_.served, more);
    ASSIGN_OR_RETURN(Trial trial,
                     search.Decide(wanted, result_.algorithm, allowance));
    if (trial.result == Result::kSat) {
      result_.served = std::move(wanted);
      result_.algorithm = std::move(trial.algorithm);
    } else if (more.size() > 1) {
      RETURN_IF_ERROR(Grow(search, more.first(more.size() / 2), allowance));
      RETURN_IF_ERROR(Grow(search, more.subspan(more.size() / 2), allowance));
    } else if (trial.result == Result::kUnsat && &search == &gathering_) {
      RINGSYNTH_CHECK(trial.core.back() == more.front());
      std::ranges::rotate(trial.core, trial.core.end() - 1);
      refuted_.push_back(std::move(trial.core));
    }
    return absl::OkStatus();
  }

  absl::Status Minimize(StartIds& conflict, size_t needed,
                        int64_t until = INT64_MAX) {
    const auto oracle =
        [&](const StartIds& rest) -> absl::StatusOr<std::optional<StartIds>> {
      ASSIGN_OR_RETURN(Trial trial, Ask(rest, until));
      if (trial.result == Result::kUnknown) return std::nullopt;
      return std::move(trial.core);
    };
    return search::Minimize(
               conflict, needed, oracle,
               [&](size_t done) { Report("blame", done, conflict.size()); })
        .status();
  }

  absl::Status Enlarge() {
    Report("largest set", 0, 0);
    const int64_t until = budget_.work() + PerClass(kWorkForTheLargestSet);
    const auto oracle = [&](const StartIds& left_out)
        -> absl::StatusOr<std::optional<StartIds>> {
      StartIds wanted = Without(starts_, left_out);
      ASSIGN_OR_RETURN(Trial trial, Ask(wanted, until));
      if (trial.result == Result::kUnknown) return std::nullopt;
      if (trial.result == Result::kSat) {
        result_.served = std::move(wanted);
        result_.algorithm = std::move(trial.algorithm);
      }
      RETURN_IF_ERROR(Minimize(trial.core, 0, until));
      return std::move(trial.core);
    };
    ASSIGN_OR_RETURN(result_.largest,
                     LeaveOutFewest(result_.conflicts, oracle, budget_, until));
    return absl::OkStatus();
  }

  StateSpace& space_;
  const Catalog& catalog_;
  Budget& budget_;
  const SolveOptions& options_;
  StartIds starts_;
  Search bounded_;
  Search gathering_;
  std::optional<Builder> builder_;  // In place of `bounded_`.
  // Conflicts whose first class is not yet known to be possible by itself.
  std::vector<StartIds> refuted_;
  Selection result_;
};

}  // namespace

absl::StatusOr<Selection> ServeAll(StateSpace& space, StartIds starts,
                                   Budget& budget, const SolveOptions& options,
                                   Approach approach) {
  return Selector(space, std::move(starts), budget, options, approach)
      .Run(/*all_or_none=*/true);
}

absl::StatusOr<Selection> ServeMost(StateSpace& space, StartIds starts,
                                    Budget& budget, const SolveOptions& options,
                                    Approach approach) {
  return Selector(space, std::move(starts), budget, options, approach)
      .Run(/*all_or_none=*/false);
}

}  // namespace ringsynth::search::async
