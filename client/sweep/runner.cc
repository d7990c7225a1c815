#include "client/sweep/runner.h"

#include <mutex>
#include <set>
#include <thread>

#include "absl/time/clock.h"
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

// The next cell would fare no better with this client.
bool IsAboutTheServer(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsUnauthenticated(status);
}

Finding OutOfTime(absl::Duration budget, absl::Duration queued) {
  std::string reason = "out of time after " + absl::FormatDuration(budget);
  if (queued > budget / 4) reason += ", much of it in the server's queue";
  return Finding::Undecided(reason);
}

absl::StatusOr<Finding> Ask(const Client& client,
                            const v1::SynthesizeRequest& request,
                            absl::Duration budget) {
  const absl::Time began = absl::Now();
  absl::Duration queued;
  const absl::StatusOr<v1::Summary> summary =
      client.Synthesize(request, [&](const v1::Progress& progress) {
        if (progress.phase() == "queued") queued = absl::Now() - began;
      });
  const absl::Duration took = absl::Now() - began;
  // A server or a proxy may drop a call at its deadline before we do.
  const bool late = absl::IsDeadlineExceeded(summary.status()) ||
                    (absl::IsUnavailable(summary.status()) && took >= budget);
  if (!late && IsAboutTheServer(summary.status())) return summary.status();
  Finding finding = summary.ok() ? Finding::Of(*summary)
                    : late       ? OutOfTime(budget, queued)
                                 : Finding::Of(summary.status());
  finding.took = took;
  return finding;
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
          row.cells[i].finding.reset();
        }
      }
    }
  }

  // Until no cell is left, or the server is gone. Thread-safe.
  void Work(const Client& client) {
    std::unique_lock lock(mutex_);
    while (begun_ < tasks_.size()) {
      const Task& task = tasks_[begun_++];
      if (task.cell.finding) {
        Settle(task, *task.cell.finding);
        continue;
      }
      lock.unlock();
      const absl::StatusOr<Finding> finding =
          Ask(client, task.cell.request, grid_.budget);
      lock.lock();
      if (!finding.ok()) {
        trouble_ = finding.status();
        Settle(task, Finding::Of(trouble_));
        return;
      }
      answered_ = true;
      Settle(task, *finding);
    }
  }

  // Once all work has ended.
  absl::Status Finish() {
    if (!answered_) RETURN_IF_ERROR(trouble_);
    while (begun_ < tasks_.size()) {
      const Task& task = tasks_[begun_++];
      Settle(task, task.cell.finding.value_or(
                       Finding::Undecided("not asked: the server was lost")));
    }
    return absl::OkStatus();
  }

 private:
  struct Task {
    const Row& row;
    const Column& column;
    Cell& cell;
  };

  void Settle(const Task& task, Finding finding) {
    watcher_(task.row, task.column, finding, ++done_, std::ssize(tasks_));
    task.cell.finding = std::move(finding);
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
      if (cell.finding) continue;
      ASSIGN_OR_RETURN(const Problem key, CacheKey(cell.request.problem()));
      if (key.method == Method::kTableFree || cached.contains(key)) continue;
      cell.finding = Finding::Undecided(
          "not in the cache: never asked, killed, or left undecided");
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
