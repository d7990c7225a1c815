#include "client/cli/sweep_runner.h"

#include <mutex>
#include <thread>

#include "client/cli/conclusion.h"
#include "common/base/status.h"
#include "common/sweep/cell_wire.h"

namespace ringsynth::sweep {
namespace {

// The next cell would fare no better with this server.
bool IsAboutTheServer(const absl::Status& status) {
  return absl::IsUnavailable(status) || absl::IsUnauthenticated(status) ||
         absl::IsUnimplemented(status) || absl::IsFailedPrecondition(status);
}

Judgement Unanswered(const absl::Status& error) {
  return Judgement::Undecided(
      absl::StrCat(absl::IsUnavailable(error) || absl::IsDeadlineExceeded(error)
                       ? "lost: "
                       : "refused: ",
                   error.message()));
}

class Runner {
 public:
  Runner(Grid& grid, Part part, bool cached_only, const Watcher& watcher)
      : grid_(grid),
        whole_(part.count == 1),
        stored_(part.given),
        cached_only_(cached_only),
        watcher_(watcher) {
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
      const absl::StatusOr<v1::Cell> cell = Ask(client, task.cell.problem);
      lock.lock();
      const absl::StatusOr<Judgement> judgement =
          cell.ok() ? JudgementIn(*cell) : cell.status();
      Settle(task,
             judgement.ok() ? *judgement : Unanswered(judgement.status()));
      if (IsAboutTheServer(cell.status())) {
        trouble_ = cell.status();
        return;
      }
      if (cell.ok() && cell->contradictory()) {
        contradiction_.Update(BadInput(cell->conclusion().text()));
      } else if (absl::IsInvalidArgument(cell.status())) {
        contradiction_.Update(cell.status());
      } else {
        answered_ = true;
      }
    }
  }

  // Once all work has ended.
  absl::Status Finish() {
    if (!answered_) RETURN_IF_ERROR(trouble_);
    // Other parts may have cells that make sense.
    if (!answered_ && whole_) RETURN_IF_ERROR(contradiction_);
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

  absl::StatusOr<v1::Cell> Ask(const Client& client,
                               const v1::Problem& problem) const {
    v1::SweepCellRequest request;
    *request.mutable_problem() = problem;
    request.set_budget_seconds(SecondsOf(grid_.budget));
    request.set_cached_only(cached_only_);
    request.set_must_be_stored(stored_);
    return cli::Concluded(client.SweepCell(request));
  }

  void Settle(const Task& task, Judgement judgement) {
    watcher_(task.row, task.column, judgement, ++done_, std::ssize(tasks_));
    task.cell.judgement = std::move(judgement);
  }

  const Grid& grid_;
  const bool whole_;
  const bool stored_;
  const bool cached_only_;
  const Watcher& watcher_;
  std::vector<Task> tasks_;
  std::mutex mutex_;
  size_t begun_ = 0;
  int64_t done_ = 0;
  bool answered_ = false;
  absl::Status trouble_;
  absl::Status contradiction_;
};

}  // namespace

absl::Status Fill(Grid& grid, Part part, bool cached_only,
                  absl::Span<const Client> clients, const Watcher& watcher) {
  Runner runner(grid, part, cached_only, watcher);
  std::vector<std::jthread> workers;
  workers.reserve(clients.size());
  for (const Client& client : clients)
    workers.emplace_back([&] { runner.Work(client); });
  workers.clear();  // Joins them.
  return runner.Finish();
}

}  // namespace ringsynth::sweep
