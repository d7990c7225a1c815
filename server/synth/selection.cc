#include "server/synth/selection.h"

#include <algorithm>

#include "server/synth/building.h"

namespace ringsynth::synth {
namespace {

// Work for each class of the ring. None of these depends on a limit, so a
// search that ends within its limits ends the same way within any.
constexpr int64_t kWorkForABound = 2'000'000;
constexpr int64_t kWorkOfAFirstTry = 500'000;
constexpr int64_t kWorkForTheLargestSet = 5'000'000;

class Selector {
 public:
  Selector(StateSpace& space, Classes starts, Budget& budget,
           const SolveOptions& options, Approach approach)
      : space_(space),
        catalog_(space.catalog()),
        budget_(budget),
        options_(options),
        starts_(std::move(starts)),
        bounded_(space, Demand::kBounded, budget),
        gathering_(
            space, Demand::kGathering, budget,
            approach == Approach::kAllAtOnce ? Sight::kWhole : Sight::kNearest),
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
    ASSIGN_OR_RETURN(Answer answer, Ask(starts_));
    if (answer.kind == Answer::Kind::kYes) {
      result_.served = starts_;
      result_.algorithm = std::move(answer.algorithm);
      return absl::OkStatus();
    }
    result_.conflicts = {std::move(answer.blamed)};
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
    for (Classes& conflict : refuted_) {
      Report("blame", result_.conflicts.size(), refuted_.size());
      // The first approach asks even where it knows, and must keep its count.
      if (!builder_ || conflict.size() > 1) {
        ASSIGN_OR_RETURN(const Answer alone, Ask({conflict.front()}));
        if (alone.kind == Answer::Kind::kNo) conflict.resize(1);
      }
      result_.conflicts.push_back(conflict);
    }
    for (Classes& conflict : result_.conflicts) {
      RETURN_IF_ERROR(Minimize(conflict, 1));
    }
    return Enlarge();
  }

  int64_t PerClass(int64_t work) const { return work * catalog_.size(); }

  void Report(const char* phase, size_t done, size_t total) const {
    options_.report(
        {phase, static_cast<int64_t>(done), static_cast<int64_t>(total)});
  }

  Classes Unserved() const { return Without(starts_, result_.served); }

  Classes Unsettled() const {
    Classes left_out;
    for (const Classes& conflict : refuted_) left_out.push_back(conflict[0]);
    return Without(Unserved(), left_out);
  }

  // Prefers a bounded cost, but takes no for an answer only from the search
  // that has no such demand.
  absl::StatusOr<Answer> Ask(const Classes& starts, int64_t until = INT64_MAX) {
    const Candidate from = catalog_.Favourites();
    const int64_t left = until - budget_.work();
    ASSIGN_OR_RETURN(
        Answer answer,
        builder_ ? BuildAll(*builder_, starts, until)
                 : bounded_.Decide(starts, from,
                                   std::min(PerClass(kWorkForABound), left)));
    if (answer.kind == Answer::Kind::kYes) return answer;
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
    for (const Builder::Effort effort : kBuildingRounds) {
      RETURN_IF_ERROR(BuildMore(*builder_, effort, Unsettled(), result_.served,
                                result_.algorithm));
      Report("algorithm", result_.served.size() + refuted_.size(),
             starts_.size());
      // What the narrowest rounds leave is more often possible than not.
      if (effort.most_groups == kBuildingRounds[0].most_groups) continue;
      RETURN_IF_ERROR(RefuteAlone(Unsettled(), effort.patience));
    }
    return absl::OkStatus();
  }

  // Far cheaper than to ask about a start beside all that are served.
  absl::Status RefuteAlone(const Classes& starts, int64_t allowance) {
    for (const ClassId id : starts) {
      ASSIGN_OR_RETURN(const Answer answer,
                       gathering_.Decide({id}, result_.algorithm, allowance));
      if (answer.kind == Answer::Kind::kNo) refuted_.push_back({id});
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
    Classes wanted = Joined(result_.served, more);
    ASSIGN_OR_RETURN(Answer answer,
                     search.Decide(wanted, result_.algorithm, allowance));
    if (answer.kind == Answer::Kind::kYes) {
      result_.served = std::move(wanted);
      result_.algorithm = std::move(answer.algorithm);
    } else if (more.size() > 1) {
      RETURN_IF_ERROR(Grow(search, more.first(more.size() / 2), allowance));
      RETURN_IF_ERROR(Grow(search, more.subspan(more.size() / 2), allowance));
    } else if (answer.kind == Answer::Kind::kNo && &search == &gathering_) {
      RINGSYNTH_CHECK(answer.blamed.back() == more.front());
      std::ranges::rotate(answer.blamed, answer.blamed.end() - 1);
      refuted_.push_back(std::move(answer.blamed));
    }
    return absl::OkStatus();
  }

  // Drops each class that the conflict can do without. The first `needed` are
  // known to be needed. It is a conflict all along, should a limit cut this.
  absl::Status Minimize(Classes& conflict, size_t needed,
                        int64_t until = INT64_MAX) {
    while (needed < conflict.size() && conflict.size() > 1) {
      Report("blame", needed, conflict.size());
      ASSIGN_OR_RETURN(Answer answer,
                       Ask(Without(conflict, {conflict[needed]}), until));
      if (answer.kind == Answer::Kind::kOpen) break;
      if (answer.kind == Answer::Kind::kYes) {
        ++needed;
      } else {
        conflict = std::move(answer.blamed);
      }
    }
    return absl::OkStatus();
  }

  absl::Status Enlarge() {
    Report("largest set", 0, 0);
    const int64_t until = budget_.work() + PerClass(kWorkForTheLargestSet);
    const auto oracle =
        [&](const Classes& left_out) -> absl::StatusOr<std::optional<Classes>> {
      Classes wanted = Without(starts_, left_out);
      ASSIGN_OR_RETURN(Answer answer, Ask(wanted, until));
      if (answer.kind == Answer::Kind::kOpen) return std::nullopt;
      if (answer.kind == Answer::Kind::kYes) {
        result_.served = std::move(wanted);
        result_.algorithm = std::move(answer.algorithm);
      }
      RETURN_IF_ERROR(Minimize(answer.blamed, 0, until));
      return std::move(answer.blamed);
    };
    ASSIGN_OR_RETURN(result_.largest,
                     LeaveOutFewest(result_.conflicts, oracle, budget_, until));
    return absl::OkStatus();
  }

  StateSpace& space_;
  const Catalog& catalog_;
  Budget& budget_;
  const SolveOptions& options_;
  Classes starts_;
  Search bounded_;
  Search gathering_;
  std::optional<Builder> builder_;  // In place of `bounded_`.
  // Conflicts whose first class is not yet known to be possible by itself.
  std::vector<Classes> refuted_;
  Selection result_;
};

}  // namespace

absl::StatusOr<Selection> ServeAll(StateSpace& space, Classes starts,
                                   Budget& budget, const SolveOptions& options,
                                   Approach approach) {
  return Selector(space, std::move(starts), budget, options, approach)
      .Run(/*all_or_none=*/true);
}

absl::StatusOr<Selection> ServeMost(StateSpace& space, Classes starts,
                                    Budget& budget, const SolveOptions& options,
                                    Approach approach) {
  return Selector(space, std::move(starts), budget, options, approach)
      .Run(/*all_or_none=*/false);
}

}  // namespace ringsynth::synth
