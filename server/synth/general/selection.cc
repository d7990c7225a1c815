#include "server/synth/general/selection.h"

#include <algorithm>
#include <numeric>

namespace ringsynth::synth::general {
namespace {

// Neither depends on a limit.
constexpr int64_t kWorkOfAFirstRound = 1'000'000;
constexpr int64_t kWorkForTheLargestSet = 200'000'000;

using Kind = Finding::Kind;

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
    ASSIGN_OR_RETURN(Finding finding, Ask(all_));
    if (finding.kind == Kind::kYes) return absl::OkStatus();
    result_.blamed = std::move(finding.blamed);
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
    Starts open = all_;
    for (int64_t share = kWorkOfAFirstRound; !open.empty(); share *= 2) {
      for (const auto start : std::exchange(open, {})) {
        Report("algorithm", result_.conflicts.size(), all_.size());
        ASSIGN_OR_RETURN(const Finding finding,
                         Ask({start}, budget_.work() + share));
        if (finding.kind == Kind::kYes) return absl::OkStatus();
        if (finding.kind == Kind::kOpen) {
          open.push_back(start);
          continue;
        }
        result_.conflicts.push_back({start});
      }
    }
    return absl::OkStatus();
  }

  absl::Status Most() {
    Starts open = all_;
    for (int64_t share = kWorkOfAFirstRound; !open.empty(); share *= 2)
      RETURN_IF_ERROR(Join(std::exchange(open, {}), share, open));
    for (Starts& conflict : unsorted_) {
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
  absl::StatusOr<Finding> Ask(const Starts& starts,
                              int64_t until = kUnlimited) {
    ASSIGN_OR_RETURN(Finding finding,
                     search_.Decide(starts, result_.algorithm, until));
    if (finding.kind == Kind::kYes) {
      result_.served = starts;
      result_.algorithm = finding.algorithm;
    }
    return finding;
  }

  // Serves each of `more` that can join those served, all at once or else by
  // halves. Those for which `share` is too little work go to `open`.
  absl::Status Join(absl::Span<const Starts::value_type> more, int64_t share,
                    Starts& open) {
    Report("algorithm",
           result_.served.size() + result_.conflicts.size() + unsorted_.size(),
           all_.size());
    Starts wanted(more.begin(), more.end());
    wanted.insert(wanted.end(), result_.served.begin(), result_.served.end());
    ASSIGN_OR_RETURN(Finding finding, Ask(wanted, budget_.work() + share));
    if (finding.kind == Kind::kYes) return absl::OkStatus();
    if (more.size() > 1) {
      RETURN_IF_ERROR(Join(more.first(more.size() / 2), share, open));
      return Join(more.subspan(more.size() / 2), share, open);
    }
    if (finding.kind == Kind::kOpen) {
      open.push_back(more[0]);
      return absl::OkStatus();
    }
    RINGSYNTH_CHECK(finding.blamed[0] == more[0]);
    (finding.blamed.size() == 1 ? result_.conflicts : unsorted_)
        .push_back(std::move(finding.blamed));
    return absl::OkStatus();
  }

  // Leaves out one start at a time, but for the first `needed`. False if the
  // work passes `until` first. It is a conflict all along.
  absl::StatusOr<bool> Minimize(Starts& conflict, size_t needed,
                                int64_t until = kUnlimited) {
    Options near = result_.algorithm;
    while (conflict.size() > std::max<size_t>(needed, 1)) {
      Report("blame", needed, conflict.size());
      ASSIGN_OR_RETURN(
          Finding rest,
          search_.Decide(Without(conflict, {conflict[needed]}), near, until));
      switch (rest.kind) {
        case Kind::kOpen:
          return false;
        case Kind::kYes:
          ++needed;
          near = std::move(rest.algorithm);
          break;
        case Kind::kNo:
          conflict = std::move(rest.blamed);
      }
    }
    return true;
  }

  // Works on a copy, since the conflicts must go with the starts served.
  absl::Status Enlarge() {
    Report("largest set", 0, 0);
    const int64_t until = 2 * budget_.work() + kWorkForTheLargestSet;
    Selection larger = result_;
    const auto oracle =
        [&](const Starts& left_out) -> absl::StatusOr<std::optional<Starts>> {
      Starts wanted = Without(all_, left_out);
      ASSIGN_OR_RETURN(Finding finding,
                       search_.Decide(wanted, larger.algorithm, until));
      if (finding.kind == Kind::kOpen) return std::nullopt;
      if (finding.kind == Kind::kYes) {
        larger.served = std::move(wanted);
        larger.algorithm = std::move(finding.algorithm);
        return Starts();
      }
      ASSIGN_OR_RETURN(const bool minimal, Minimize(finding.blamed, 0, until));
      return minimal ? std::optional(finding.blamed) : std::nullopt;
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
  Starts all_;
  // Conflicts that are not yet known to be minimal.
  std::vector<Starts> unsorted_;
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

}  // namespace ringsynth::synth::general
