#include "server/search/sat.h"

#include <algorithm>
#include <cadical.hpp>

namespace ringsynth::search {
namespace {

constexpr int kWorkOfAConflict = 1000;
constexpr int kWorkOfAVariable = 2;
constexpr int kConflictsBetweenCharges = 20'000;

// CaDiCaL does not say what it holds. These cover its arrays as they double,
// and the second copy of the clauses while it collects garbage.
constexpr int64_t kBytesOfAVariable = 400;
constexpr int64_t kBytesOfAClause = 160;
constexpr int64_t kBytesOfALiteral = 12;

}  // namespace

struct Sat::Engine final : CaDiCaL::Terminator, CaDiCaL::Learner {
  explicit Engine(Budget& shared) : budget(shared) {}

  bool terminate() override {
    // It asks every few decisions, which is too often for a stop check.
    return budget.work() > until || (++polls % 32 == 0 && !budget.Check().ok());
  }

  // The only count of conflicts that this version gives out.
  bool learning(int size) override {
    budget.Spend(kWorkOfAConflict);
    learnt_literals += size;
    ++conflicts;
    return false;
  }
  void learn(int /*literal*/) override {}

  // Learnt clauses come and go, so they are charged at their peak.
  void ChargeLearntClauses() {
    const int64_t bytes =
        solver.redundant() *
        (kBytesOfAClause +
         kBytesOfALiteral * learnt_literals / (conflicts + 1));
    budget.Hold(std::max<int64_t>(bytes - learnt_bytes, 0));
    learnt_bytes = std::max(learnt_bytes, bytes);
  }

  Budget& budget;
  int64_t until = 0;
  uint64_t polls = 0;
  int variables = 0;
  int64_t conflicts = 0;
  int64_t learnt_literals = 0;
  int64_t learnt_bytes = 0;
  CaDiCaL::Solver solver;
};

Sat::Sat(Budget& budget) : engine_(std::make_unique<Engine>(budget)) {
  CaDiCaL::Solver& solver = engine_->solver;
  // Clauses keep coming, and would undo any preprocessing.
  RINGSYNTH_CHECK(solver.configure("plain"));
  // Few moves and few states at first, then each model close to the last.
  for (const char* option : {"phase", "lucky", "rephase", "walk"}) {
    RINGSYNTH_CHECK(solver.set(option, 0));
  }
  solver.set("quiet", 1);  // A build without messages lacks the option.
  solver.connect_terminator(engine_.get());
  solver.connect_learner(engine_.get());
}

Sat::~Sat() = default;

Literal Sat::NewVariable() {
  engine_->budget.Hold(kBytesOfAVariable);
  return ++engine_->variables;
}

void Sat::Add(absl::Span<const Literal> clause) {
  engine_->budget.Spend(10 + std::ssize(clause));
  engine_->budget.Hold(kBytesOfAClause + kBytesOfALiteral * std::ssize(clause));
  for (const Literal literal : clause) engine_->solver.add(literal);
  engine_->solver.add(0);
}

void Sat::Prefer(Literal literal) {
  engine_->solver.reserve(engine_->variables);
  engine_->solver.phase(literal);
}

Result Sat::Solve(absl::Span<const Literal> assumptions, int64_t until) {
  engine_->budget.Spend(int64_t{kWorkOfAVariable} * engine_->variables);
  engine_->until = until;
  engine_->solver.reserve(engine_->variables);
  for (const Literal literal : assumptions) engine_->solver.assume(literal);
  engine_->solver.limit("conflicts", kConflictsBetweenCharges);
  const int result = engine_->solver.solve();
  engine_->ChargeLearntClauses();
  return result == 10   ? Result::kSat
         : result == 20 ? Result::kUnsat
                        : Result::kUnknown;
}

bool Sat::Holds(Literal variable) const {
  return engine_->solver.val(variable) > 0;
}

bool Sat::InCore(Literal assumption) const {
  return engine_->solver.failed(assumption);
}

}  // namespace ringsynth::search
