#include "client/sweep/runner.h"

#include <mutex>
#include <set>
#include <thread>

#include "common/base/status.h"
#include "common/wire/wire.h"

namespace ringsynth::sweep {
namespace {

// Equal for two requests that one entry of the cache answers.
absl::StatusOr<Problem> CacheKey(const v1::Problem& message) {
  ASSIGN_OR_RETURN(Problem problem, FromWire(message));
  if (problem.method == Method::kSearch) problem.method = Method::kDefault;
  return problem;
}

absl::StatusOr<Judgement> Ask(const Client& client,
                              const v1::SynthesizeRequest& request,
                              absl::Duration budget) {
  return JudgeCall(budget, [&](const auto& progress) {
    return client.Synthesize(request, progress);
  });
}

class Runner {
 public:
  Runner(Grid& grid, Part part, const Watcher& watcher)
      : grid_(grid), watcher_(watcher) {
    int64_t number = 0;
    for (Row& row : grid.rows) {
      for (size_t i = 0; i < row.cells.size(); ++i) {
        if (number++ % part.count == part.index - 1) {
          tasks_.push_back({row, grid.columns[i], row.cells[i]});
        } else {
          row.cells[i].judgement.reset();
        }
      }
    }
  }

  // Until no cell is left, or the server is gone. Thread-safe.
  void Work(const Client& client) {
    std::unique_lock lock(mutex_);
    while (begun_ < tasks_.size()) {
      const Task& task = tasks_[begun_++];
      if (task.cell.judgement) {
        Settle(task, *task.cell.judgement);
        continue;
      }
      lock.unlock();
      const absl::StatusOr<Judgement> judgement =
          Ask(client, task.cell.request, grid_.budget);
      lock.lock();
      if (!judgement.ok()) {
        trouble_ = judgement.status();
        Settle(task, Judgement::Of(trouble_));
        return;
      }
      answered_ = true;
      Settle(task, *judgement);
    }
  }

  // Once all work has ended.
  absl::Status Finish() {
    if (!answered_) RETURN_IF_ERROR(trouble_);
    while (begun_ < tasks_.size()) {
      const Task& task = tasks_[begun_++];
      Settle(task, task.cell.judgement.value_or(
                       Judgement::Undecided("not asked: the server was lost")));
    }
    return absl::OkStatus();
  }

 private:
  struct Task {
    const Row& row;
    const Column& column;
    Cell& cell;
  };

  void Settle(const Task& task, Judgement judgement) {
    watcher_(task.row, task.column, judgement, ++done_, std::ssize(tasks_));
    task.cell.judgement = std::move(judgement);
  }

  const Grid& grid_;
  const Watcher& watcher_;
  std::vector<Task> tasks_;
  std::mutex mutex_;
  size_t begun_ = 0;
  int64_t done_ = 0;
  bool answered_ = false;
  absl::Status trouble_;
};

}  // namespace

absl::Status SkipUncached(Grid& grid, const Client& client) {
  ASSIGN_OR_RETURN(const v1::ListArenasResponse listing, client.ListArenas());
  std::set<Problem> cached;
  for (const v1::ArenaInfo& arena : listing.arenas()) {
    const absl::StatusOr<Problem> key = CacheKey(arena.problem());
    if (key.ok() && (arena.state() == v1::ArenaInfo::STATE_READY ||
                     arena.state() == v1::ArenaInfo::STATE_STORED)) {
      cached.insert(*key);
    }
  }
  for (Row& row : grid.rows) {
    for (Cell& cell : row.cells) {
      if (cell.judgement) continue;
      ASSIGN_OR_RETURN(const Problem key, CacheKey(cell.request.problem()));
      if (key.method == Method::kTableFree || cached.contains(key)) continue;
      cell.judgement = Judgement::NotCached();
    }
  }
  return absl::OkStatus();
}

absl::Status Fill(Grid& grid, Part part, absl::Span<const Client> clients,
                  const Watcher& watcher) {
  Runner runner(grid, part, watcher);
  std::vector<std::jthread> workers;
  workers.reserve(clients.size());
  for (const Client& client : clients)
    workers.emplace_back([&] { runner.Work(client); });
  workers.clear();  // Joins them.
  return runner.Finish();
}

}  // namespace ringsynth::sweep
