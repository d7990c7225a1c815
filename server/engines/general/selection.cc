#include "server/engines/general/selection.h"

#include <algorithm>
#include <numeric>

namespace ringsynth::search::general {
namespace {

// Neither depends on a limit.
constexpr int64_t kWorkOfAFirstRound = 1'000'000;
constexpr int64_t kWorkForTheLargestSet = 200'000'000;

class Selector {
 public:
  Selector(Search& search, Budget& budget, const SolveOptions& options,
           Selection& result)
      : search_(search),
        budget_(budget),
        options_(options),
        result_(result),
        all_(search.size()) {
    std::iota(all_.begin(), all_.end(), 0);
  }

  // Leaves the blame as the search found it.
  absl::Status All() {
    Report("algorithm", 0, all_.size());
    ASSIGN_OR_RETURN(Trial trial, Ask(all_));
    if (trial.result == Result::kSat) return absl::OkStatus();
    result_.blamed = std::move(trial.core);
    return absl::OkStatus();
  }

  absl::Status MinimizeBlame() {
    if (result_.blamed.empty()) return absl::OkStatus();
    RETURN_IF_ERROR(Minimize(result_.blamed, 0).status());
    result_.conflicts = {result_.blamed};
    return absl::OkStatus();
  }

  // In rounds, so that a hard start does not starve the others.
  absl::Status Some() {
    StartIds open = all_;
    for (int64_t share = kWorkOfAFirstRound; !open.empty(); share *= 2) {
      for (const auto start : std::exchange(open, {})) {
        Report("algorithm", result_.conflicts.size(), all_.size());
        ASSIGN_OR_RETURN(const Trial trial,
                         Ask({start}, budget_.work() + share));
        if (trial.result == Result::kSat) return absl::OkStatus();
        if (trial.result == Result::kUnknown) {
          open.push_back(start);
          continue;
        }
        result_.conflicts.push_back({start});
      }
    }
    return absl::OkStatus();
  }

  absl::Status Most() {
    StartIds open = all_;
    for (int64_t share = kWorkOfAFirstRound; !open.empty(); share *= 2)
      RETURN_IF_ERROR(Join(std::exchange(open, {}), share, open));
    for (StartIds& conflict : unsorted_) {
      RETURN_IF_ERROR(Minimize(conflict, 1).status());
      result_.conflicts.push_back(conflict);
    }
    return Enlarge();
  }

 private:
  void Report(const char* phase, size_t done, size_t total) const {
    options_.report(
        {phase, static_cast<int64_t>(done), static_cast<int64_t>(total)});
  }

  // An algorithm for the starts becomes the result.
  absl::StatusOr<Trial> Ask(const StartIds& starts,
                            int64_t until = kUnlimited) {
    ASSIGN_OR_RETURN(Trial trial,
                     search_.Decide(starts, result_.algorithm, until));
    if (trial.result == Result::kSat) {
      result_.served = starts;
      result_.algorithm = trial.algorithm;
    }
    return trial;
  }

  // Serves each of `more` that can join those served, all at once or else by
  // halves. Those for which `share` is too little work go to `open`.
  absl::Status Join(absl::Span<const StartIds::value_type> more, int64_t share,
                    StartIds& open) {
    Report("algorithm",
           result_.served.size() + result_.conflicts.size() + unsorted_.size(),
           all_.size());
    StartIds wanted(more.begin(), more.end());
    wanted.insert(wanted.end(), result_.served.begin(), result_.served.end());
    ASSIGN_OR_RETURN(Trial trial, Ask(wanted, budget_.work() + share));
    if (trial.result == Result::kSat) return absl::OkStatus();
    if (more.size() > 1) {
      RETURN_IF_ERROR(Join(more.first(more.size() / 2), share, open));
      return Join(more.subspan(more.size() / 2), share, open);
    }
    if (trial.result == Result::kUnknown) {
      open.push_back(more[0]);
      return absl::OkStatus();
    }
    RINGSYNTH_CHECK(trial.core[0] == more[0]);
    (trial.core.size() == 1 ? result_.conflicts : unsorted_)
        .push_back(std::move(trial.core));
    return absl::OkStatus();
  }

  // False if the work passes `until` first.
  absl::StatusOr<bool> Minimize(StartIds& conflict, size_t needed,
                                int64_t until = kUnlimited) {
    Options near = result_.algorithm;
    const auto oracle =
        [&](const StartIds& rest) -> absl::StatusOr<std::optional<StartIds>> {
      ASSIGN_OR_RETURN(Trial trial, search_.Decide(rest, near, until));
      if (trial.result == Result::kUnknown) return std::nullopt;
      if (trial.result == Result::kSat) near = std::move(trial.algorithm);
      return std::move(trial.core);
    };
    return search::Minimize(conflict, needed, oracle, [&](size_t done) {
      Report("blame", done, conflict.size());
    });
  }

  // Works on a copy, since the conflicts must go with the starts served.
  absl::Status Enlarge() {
    Report("largest set", 0, 0);
    const int64_t until = 2 * budget_.work() + kWorkForTheLargestSet;
    Selection larger = result_;
    const auto oracle = [&](const StartIds& left_out)
        -> absl::StatusOr<std::optional<StartIds>> {
      StartIds wanted = Without(all_, left_out);
      ASSIGN_OR_RETURN(Trial trial,
                       search_.Decide(wanted, larger.algorithm, until));
      if (trial.result == Result::kUnknown) return std::nullopt;
      if (trial.result == Result::kSat) {
        larger.served = std::move(wanted);
        larger.algorithm = std::move(trial.algorithm);
        return StartIds();
      }
      ASSIGN_OR_RETURN(const bool minimal, Minimize(trial.core, 0, until));
      return minimal ? std::optional(trial.core) : std::nullopt;
    };
    ASSIGN_OR_RETURN(larger.largest,
                     LeaveOutFewest(larger.conflicts, oracle, budget_, until));
    result_ = std::move(larger);
    return absl::OkStatus();
  }

  Search& search_;
  Budget& budget_;
  const SolveOptions& options_;
  Selection& result_;
  StartIds all_;
  // Conflicts that are not yet known to be minimal.
  std::vector<StartIds> unsorted_;
};

}  // namespace

absl::Status Select(Wanted wanted, Search& search, Budget& budget,
                    const SolveOptions& options, Selection& selection) {
  Selector selector(search, budget, options, selection);
  switch (wanted) {
    case Wanted::kAll:
      RETURN_IF_ERROR(selector.All());
      RETURN_IF_ERROR(selector.MinimizeBlame());
      break;
    case Wanted::kMost:
      RETURN_IF_ERROR(selector.Most());
      break;
    case Wanted::kSome:
      RETURN_IF_ERROR(selector.Some());
      break;
  }
  if (selection.served.empty()) return absl::OkStatus();
  options.report({"fewer rules"});
  return search.Simplify(selection.served, selection.algorithm);
}

absl::StatusOr<bool> IsImpossible(Wanted wanted, Search& search, Budget& budget,
                                  const SolveOptions& options) {
  Selection selection;
  Selector selector(search, budget, options, selection);
  RETURN_IF_ERROR(wanted == Wanted::kAll ? selector.All() : selector.Some());
  return selection.served.empty();
}

}  // namespace ringsynth::search::general
