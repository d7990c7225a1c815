// Greedy covering: each new rule serves as many of the remaining classes as it
// can. No decision is picked beforehand, so a rule may take any view whose move
// fits some optimal decision together with the moves already given.
#include "server/learn/learner.h"

#include <algorithm>

#include "common/base/status.h"
#include "common/model/tuple.h"
#include "server/learn/guard_search.h"
#include "server/rules/parser.h"

namespace ringsynth::learn {
namespace {

using Kind = Examples::Kind;

constexpr Vocabulary kVocabularies[] = {Vocabulary::kPlain, Vocabulary::kParity,
                                        Vocabulary::kRich};

bool Passes(const Guard& guard, absl::Span<const int> gaps) {
  return std::ranges::all_of(
      guard, [&](const Atom& atom) { return atom.Holds(gaps); });
}

absl::Status NoGuard(const Lesson& lesson, const StopCheck& stop) {
  if (stop()) return absl::CancelledError("the learner was stopped");
  return OverLimit("the learner found no guard for the class ",
                   BriefTuple(lesson.gaps));
}

// A rule that says forward.
struct Clause {
  int length;
  Guard guard;
};

// `movers`, and what the clause adds in the views that are still undecided.
Movers Applied(const Clause& clause, const Lesson& lesson, Movers movers) {
  Movers added = 0;
  for (size_t i = 0; i < lesson.readings.size(); ++i) {
    const auto& [gaps, view] = lesson.readings[i];
    if (gaps.size() == clause.length && (movers & view) == 0 &&
        Passes(clause.guard, gaps)) {
      added |= Movers{1} << i;
    }
  }
  return movers | added;
}

bool IsServed(const Lesson& lesson, Movers movers) {
  return !lesson.is_start() ||
         std::ranges::binary_search(lesson.optimal, movers);
}

class MoveLearner {
 public:
  MoveLearner(int robots, const std::vector<Lesson>& lessons,
              const StopCheck& stop)
      : robots_(robots),
        lessons_(lessons),
        stop_(stop),
        movers_(lessons.size()) {}

  absl::StatusOr<std::vector<Clause>> Run() && {
    for (size_t next = 0; next < lessons_.size(); ++next) {
      while (!IsServed(lessons_[next], movers_[next])) {
        if (clauses_.size() == rules::kMaxRules || !AddClause()) {
          return NoGuard(lessons_[next], stop_);
        }
      }
    }
    while (!stop_() && Simplify()) continue;
    return std::move(clauses_);
  }

 private:
  // Whether these movers too leave a lesson served, or still able to be.
  bool Fits(size_t index, Movers added) const {
    const Lesson& lesson = lessons_[index];
    const Movers movers = movers_[index] | added;
    if (IsServed(lesson, movers_[index])) return IsServed(lesson, movers);
    return std::ranges::any_of(lesson.optimal, [&](Movers optimal) {
      return (optimal & movers) == movers;
    });
  }

  std::optional<FoundGuard> BestGuard(Vocabulary vocabulary, int length) const {
    struct Origin {
      size_t lesson;
      Movers reading;
      bool served;
    };
    Examples examples;
    std::vector<Origin> origins;
    for (size_t index = 0; index < lessons_.size(); ++index) {
      const Lesson& lesson = lessons_[index];
      const bool served = IsServed(lesson, movers_[index]);
      for (size_t i = 0; i < lesson.readings.size(); ++i) {
        const auto& [gaps, view] = lesson.readings[i];
        if (gaps.size() != length || (movers_[index] & view) != 0) continue;
        origins.push_back({index, Movers{1} << i, served});
        examples.tuples.push_back(gaps);
        examples.kinds.push_back(!Fits(index, Movers{1} << i) ? Kind::kForbidden
                                 : served                     ? Kind::kHarmless
                                                              : Kind::kWanted);
      }
    }
    // Moves that fit one by one may clash in one class.
    const auto weigh = [&](const Bits& taken) {
      Yield yield;
      size_t lesson = lessons_.size();
      Movers added = 0;
      taken.ForEach([&](size_t example) {
        const Origin& origin = origins[example];
        if (std::exchange(lesson, origin.lesson) != origin.lesson) {
          added = origin.reading;
          yield.gain += !origin.served;
        } else {
          added |= origin.reading;
          yield.clashes += !Fits(lesson, added);
        }
      });
      return yield;
    };
    return FindGuard(examples, Atoms(vocabulary, robots_, length), weigh,
                     stop_);
  }

  bool AddClause() {
    for (const Vocabulary vocabulary : kVocabularies) {
      std::optional<FoundGuard> best;
      int best_length = 0;
      for (int length = robots_; length > 0 && !stop_(); --length) {
        auto found = BestGuard(vocabulary, length);
        if (!found || !found->Beats(best)) continue;
        best = std::move(found);
        best_length = length;
      }
      if (!best) continue;
      clauses_.push_back({best_length, std::move(best->guard)});
      for (size_t i = 0; i < lessons_.size(); ++i) {
        movers_[i] = Applied(clauses_.back(), lessons_[i], movers_[i]);
      }
      return true;
    }
    return false;
  }

  // Takes `shorter` for the rules if it still serves every lesson.
  bool Adopt(std::vector<Clause>& shorter) {
    for (const Lesson& lesson : lessons_) {
      Movers movers = 0;
      for (const Clause& clause : shorter) {
        movers = Applied(clause, lesson, movers);
      }
      if (!IsServed(lesson, movers)) return false;
    }
    clauses_ = std::move(shorter);
    return true;
  }

  // Later rules can make an earlier rule or atom needless.
  bool Simplify() {
    for (size_t i = clauses_.size(); i-- > 0;) {
      std::vector<Clause> shorter = clauses_;
      shorter.erase(shorter.begin() + i);
      if (Adopt(shorter)) return true;
      for (size_t j = 0; j < clauses_[i].guard.size(); ++j) {
        shorter = clauses_;
        shorter[i].guard.erase(shorter[i].guard.begin() + j);
        if (Adopt(shorter)) return true;
      }
    }
    return false;
  }

  const int robots_;
  const std::vector<Lesson>& lessons_;
  const StopCheck& stop_;
  std::vector<Clause> clauses_;
  std::vector<Movers> movers_;  // For each lesson, by the clauses so far.
};

std::vector<std::vector<int>> ClassReadings(std::vector<int> gaps) {
  std::vector<std::vector<int>> readings;
  for (size_t turn = 0; turn < gaps.size(); ++turn) {
    readings.push_back(gaps);
    readings.emplace_back(gaps.rbegin(), gaps.rend());
    std::ranges::rotate(gaps, gaps.begin() + 1);
  }
  return readings;
}

// Guards that some reading of each non-start passes, and no reading of a start.
absl::StatusOr<std::vector<Guard>> LearnNonStarts(
    int robots, const std::vector<Lesson>& lessons, const StopCheck& stop) {
  const size_t readings = size_t{2} * robots;
  Examples examples;
  for (const Lesson& lesson : lessons) {
    std::ranges::move(ClassReadings(lesson.gaps),
                      std::back_inserter(examples.tuples));
    examples.kinds.resize(examples.tuples.size(),
                          lesson.is_start() ? Kind::kForbidden : Kind::kWanted);
  }
  const auto weigh = [&](const Bits& taken) {
    Yield yield;
    size_t lesson = lessons.size();
    taken.ForEach([&](size_t example) {
      if (examples.kinds[example] != Kind::kWanted) return;
      yield.gain += lesson != example / readings;
      lesson = example / readings;
    });
    return yield;
  };
  std::vector<Guard> guards;
  for (size_t next = 0; next < lessons.size(); ++next) {
    while (examples.kinds[next * readings] == Kind::kWanted) {
      std::optional<FoundGuard> found;
      for (const Vocabulary vocabulary : kVocabularies) {
        if (found) break;
        found =
            FindGuard(examples, Atoms(vocabulary, robots, robots), weigh, stop);
      }
      if (!found || guards.size() == rules::kMaxClassPatterns) {
        return NoGuard(lessons[next], stop);
      }
      for (size_t i = 0; i < examples.tuples.size(); ++i) {
        if (!Passes(found->guard, examples.tuples[i])) continue;
        std::fill_n(examples.kinds.begin() + i / readings * readings, readings,
                    Kind::kHarmless);
      }
      guards.push_back(std::move(found->guard));
    }
  }
  return guards;
}

}  // namespace

absl::StatusOr<rules::RuleSet> Learn(int robots,
                                     const std::vector<Lesson>& lessons,
                                     const StopCheck& stop) {
  rules::RuleSet set{.header = {.robots = robots}};
  ASSIGN_OR_RETURN(const std::vector<Guard> non_starts,
                   LearnNonStarts(robots, lessons, stop));
  for (const Guard& guard : non_starts) {
    set.header.non_starts.push_back({Spell(guard, robots)});
  }
  ASSIGN_OR_RETURN(const std::vector<Clause> clauses,
                   MoveLearner(robots, lessons, stop).Run());
  for (const auto& [length, guard] : clauses) {
    set.rules.push_back(Spell(guard, length));
    set.rules.back().move = Move::kForward;
  }
  // Rules for towers of different sizes never meet, so they may be grouped.
  std::ranges::stable_sort(set.rules, std::greater(), [](const auto& rule) {
    return rule.pattern.size();
  });
  return set;
}

}  // namespace ringsynth::learn
