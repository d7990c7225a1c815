#include "server/serving/solution_cache.h"

#include <optional>

#include "common/base/status.h"
#include "common/base/units.h"
#include "server/serving/log_fields.h"
#include "server/serving/priority.h"
#include "server/table_free/table_free.h"
#include "spdlog/spdlog.h"

namespace ringsynth {
namespace {

constexpr std::chrono::milliseconds kPollPeriod(50);
// How stale a file's time of last use may get while queries hit memory.
constexpr std::chrono::seconds kMarkPeriod(60);

void LogEvictions(int64_t count, const Problem& newcomer) {
  if (count == 0) return;
  const LogFields fields({{"problem", newcomer.Key()}});
  spdlog::info("evicted {} from memory to make room for {} (--memory-budget)",
               Counted(count, "arena"), newcomer.Key());
}

}  // namespace

// Guarded by the cache's mutex, but for `stop` and `progress`.
struct SolutionCache::Solving {
  Progress LatestProgress() {
    const std::scoped_lock lock(progress_mutex);
    return progress;
  }

  Problem problem;
  int64_t peak_bytes = 0;
  int64_t evictions = 0;  // To make room for it.
  bool running = false;
  bool outlives_waiters = false;
  int waiters = 0;
  std::optional<absl::StatusOr<SolutionPtr>> result;
  std::condition_variable finished;

  std::atomic<bool> stop = false;
  std::mutex progress_mutex;
  Progress progress;
};

SolutionCache::SolutionCache(const Options& options)
    : options_(options), resident_(options.limits.memory_bytes) {
  workers_.reserve(options.max_solves);
  for (int i = 0; i < options.max_solves; ++i) {
    workers_.emplace_back([this] { Work(); });
  }
}

SolutionCache::~SolutionCache() { StopSolving(); }

SolutionPtr SolutionCache::Find(const Problem& problem) {
  if (problem.method == Method::kTableFree)
    return std::make_shared<const TableFree>(problem);
  std::unique_lock lock(mutex_);
  if (ResidentSolutions::Entry* entry = resident_.Use(problem)) {
    ++counts_.memory_hits;
    SolutionPtr arena = entry->arena;
    if (options_.store && entry->used - entry->marked_on_disk > kMarkPeriod) {
      entry->marked_on_disk = entry->used;
      lock.unlock();
      options_.store->MarkUsed(problem);
    }
    return arena;
  }
  if (options_.store == nullptr) return nullptr;
  SolutionPtr stored;
  for (int64_t seen = -1; seen != evict_calls_;) {
    seen = evict_calls_;
    lock.unlock();
    stored = options_.store->Load(problem);
    if (!stored) return nullptr;
    lock.lock();
  }
  ++counts_.disk_hits;
  const int64_t before = resident_.evictions();
  stored = resident_.Add(stored);
  const int64_t evictions = resident_.evictions() - before;
  lock.unlock();
  LogEvictions(evictions, problem);
  return stored;
}

absl::StatusOr<SolutionPtr> SolutionCache::Get(const Problem& problem,
                                               const StopCheck& stop,
                                               const Report& report) {
  if (SolutionPtr arena = Find(problem)) {
    if (options_.store) options_.store->MarkUsed(problem);
    return arena;
  }
  ASSIGN_OR_RETURN(const int64_t peak_bytes,
                   AdmitAny(problem, limits(), async_limits()));
  std::unique_lock lock(mutex_);
  if (SolutionPtr arena = InMemory(problem)) return arena;
  ASSIGN_OR_RETURN(const SolvingPtr solving, Join(problem, peak_bytes));

  ++solving->waiters;
  for (bool stopped = false; !solving->result && !stopped;) {
    lock.unlock();
    if (report) report(solving->LatestProgress());
    stopped = stop();
    lock.lock();
    if (!stopped && !solving->result) {
      solving->finished.wait_for(lock, kPollPeriod);
    }
  }
  --solving->waiters;
  if (solving->result) return *solving->result;
  absl::Status cancelled = absl::CancelledError("cancelled");
  if (solving->waiters == 0 && !solving->outlives_waiters) {
    Finish(solving, cancelled);
  }
  return cancelled;
}

absl::StatusOr<bool> SolutionCache::Start(const Problem& problem) {
  ASSIGN_OR_RETURN(const int64_t peak_bytes,
                   AdmitAny(problem, limits(), async_limits()));
  const std::scoped_lock lock(mutex_);
  if (InMemory(problem)) return true;
  ASSIGN_OR_RETURN(const SolvingPtr solving, Join(problem, peak_bytes));
  solving->outlives_waiters = true;
  return solving->running;
}

absl::Status SolutionCache::Pin(const Problem& problem, const StopCheck& stop) {
  ASSIGN_OR_RETURN(const SolutionPtr arena, Get(problem, stop));
  RETURN_IF_ERROR(arena->HasAlgorithm());
  const std::scoped_lock lock(mutex_);
  ResidentSolutions::Entry* entry = resident_.Use(problem);
  if (entry == nullptr) {
    return OverLimit("it does not fit the memory budget of ",
                     FormatBytes(limits().memory_bytes), " (--memory-budget)");
  }
  entry->pinned = true;
  return absl::OkStatus();
}

absl::StatusOr<bool> SolutionCache::Evict(const Problem& asked) {
  // Only solves are kept, so here the default method means the search.
  const Problem problem =
      asked.method == Method::kSearch ? Settled(asked) : asked;
  bool evicted = false;
  {
    const std::scoped_lock lock(mutex_);
    if (const auto* entry = resident_.Use(problem); entry && entry->pinned) {
      return absl::FailedPreconditionError(
          absl::StrCat(problem.Key(), " is pinned by --preload"));
    }
    evicted = resident_.Erase(problem);
    if (const auto found = unfinished_.find(problem);
        found != unfinished_.end()) {
      Finish(SolvingPtr(found->second),
             absl::AbortedError("the arena was evicted during its solve"));
      evicted = true;
    }
  }
  if (options_.store == nullptr) return evicted;
  const absl::StatusOr<bool> removed = RemoveFile(problem);
  // A load may have read the file meanwhile, or may still be reading it.
  const std::scoped_lock lock(mutex_);
  ++evict_calls_;
  if (const auto* entry = resident_.Use(problem); entry && !entry->pinned) {
    resident_.Erase(problem);
  }
  RETURN_IF_ERROR(removed.status());
  return evicted || *removed;
}

// Waits for saves that have begun; a stopped solve begins none.
absl::StatusOr<bool> SolutionCache::RemoveFile(const Problem& problem) {
  const std::scoped_lock lock(saving_);
  return options_.store->Remove(problem);
}

void SolutionCache::StopSolving() {
  const std::scoped_lock lock(mutex_);
  stopping_ = true;
  while (!unfinished_.empty()) {
    Finish(SolvingPtr(unfinished_.begin()->second),
           absl::UnavailableError("the server is stopping"));
  }
  work_ready_.notify_all();
}

std::vector<SolutionCache::Listing> SolutionCache::List() const {
  std::map<Problem, Listing> by_problem;
  if (options_.store) {
    for (const auto& [problem, bytes] : options_.store->List()) {
      by_problem[problem] = {problem, State::kStored, bytes};
    }
  }
  const std::scoped_lock lock(mutex_);
  for (const auto& [problem, solving] : unfinished_) {
    by_problem[problem] = {problem,
                           solving->running ? State::kSolving : State::kQueued,
                           solving->peak_bytes, false, solving->waiters};
  }
  for (const auto& [problem, entry] : resident_.entries()) {
    by_problem[problem] = {
        problem, State::kReady, entry.arena->bytes(), entry.pinned,
        0,       entry.arena};
  }
  std::vector<Listing> listings;
  listings.reserve(by_problem.size());
  for (const auto& [problem, listing] : by_problem) listings.push_back(listing);
  return listings;
}

SolutionCache::Counts SolutionCache::counts() const {
  const std::scoped_lock lock(mutex_);
  Counts counts = counts_;
  counts.evictions = resident_.evictions();
  counts.queued = std::ssize(queue_);
  counts.arenas = std::ssize(resident_.entries());
  counts.used_bytes = resident_.used_bytes();
  return counts;
}

SolutionPtr SolutionCache::InMemory(const Problem& problem) {
  const ResidentSolutions::Entry* entry = resident_.Use(problem);
  return entry ? entry->arena : nullptr;
}

absl::StatusOr<SolutionCache::SolvingPtr> SolutionCache::Join(
    const Problem& problem, int64_t peak_bytes) {
  if (stopping_) return absl::UnavailableError("the server is stopping");
  if (const auto found = unfinished_.find(problem);
      found != unfinished_.end()) {
    return found->second;
  }
  if (const int64_t pinned = resident_.pinned_bytes();
      pinned + peak_bytes > limits().memory_bytes) {
    return OverLimit(
        problem.Key(), " has ", DescribeClasses(problem.ring), " and may need ",
        FormatBytes(peak_bytes), " to solve; the memory budget is ",
        FormatBytes(limits().memory_bytes), " (--memory-budget), of which ",
        FormatBytes(pinned), " is pinned");
  }
  const auto solving = std::make_shared<Solving>();
  solving->problem = problem;
  solving->peak_bytes = peak_bytes;
  queue_.push_back(solving);
  Dispatch();
  if (std::ssize(queue_) > options_.max_queued) {
    queue_.pop_back();
    return OverLimit("the server is at its limit of ", options_.max_solves,
                     " solves (--max-solves) or of memory, with ",
                     options_.max_queued,
                     " waiting (--max-queued); try again later");
  }
  return unfinished_[problem] = solving;
}

// In order of arrival, or small solves could keep a large one out for ever.
void SolutionCache::Dispatch() {
  while (!queue_.empty() && counts_.solving < options_.max_solves) {
    const int64_t before = resident_.evictions();
    if (!resident_.Reserve(queue_.front()->peak_bytes)) break;
    queue_.front()->evictions = resident_.evictions() - before;
    ++counts_.solving;
    queue_.front()->running = true;
    dispatched_.push_back(std::move(queue_.front()));
    queue_.pop_front();
  }
  work_ready_.notify_all();
}

// A request that comes after this starts afresh, even if a worker is still
// winding the old solve down.
void SolutionCache::Finish(const SolvingPtr& solving,
                           absl::StatusOr<SolutionPtr> result) {
  ++(result.ok() ? counts_.solves_done : counts_.solves_stopped);
  solving->result = std::move(result);
  solving->stop = true;
  solving->finished.notify_all();
  unfinished_.erase(solving->problem);
  std::erase(queue_, solving);
}

void SolutionCache::Work() {
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    if (dispatched_.empty()) {
      if (queue_.empty()) {
        work_ready_.wait(lock);
      } else if (work_ready_.wait_for(lock, kPollPeriod) ==
                 std::cv_status::timeout) {
        Dispatch();  // A reader may have let go of memory, which tells nobody.
      }
      continue;
    }
    const SolvingPtr solving = std::move(dispatched_.front());
    dispatched_.pop_front();
    lock.unlock();
    absl::StatusOr<SolutionPtr> arena = Run(*solving);
    lock.lock();

    --counts_.solving;
    resident_.Release(solving->peak_bytes);
    if (!solving->result && arena.ok()) {
      Finish(solving, resident_.Add(*arena));
    } else if (!solving->result) {
      Finish(solving, arena.status());
    }
    Dispatch();
  }
}

absl::StatusOr<SolutionPtr> SolutionCache::Run(Solving& solving) const {
  const SolveOptions options{
      .threads = limits().threads,
      .stop =
          [&] {
            GiveWay();
            return solving.stop.load();
          },
      .report =
          [&](const Progress& progress) {
            const std::scoped_lock lock(solving.progress_mutex);
            // Threads may report out of order.
            if (progress.phase != absl::string_view(solving.progress.phase) ||
                progress.done > solving.progress.done) {
              solving.progress = progress;
            }
          }};
  const std::string key = solving.problem.Key();
  LogEvictions(solving.evictions, solving.problem);
  const LogFields fields({{"problem", key}});
  spdlog::info("solving {}: {}", key, DescribeClasses(solving.problem.ring));
  const auto began = std::chrono::steady_clock::now();
  absl::StatusOr<SolutionPtr> arena;
  absl::Status status = RunAtLowPriority([&] {
    arena = SolveAny(solving.problem, async_limits(), options);
    // Before anyone is answered, since a private server ends right after.
    if (arena.ok() && (*arena)->complete() && options_.store) {
      const std::shared_lock lock(saving_);
      if (!solving.stop) options_.store->Save(**arena);
    }
    return arena.status();
  });
  const std::chrono::duration<double> took =
      std::chrono::steady_clock::now() - began;
  if (!status.ok()) {
    spdlog::info("gave up {}: {}", key, std::string(status.message()));
    return status;
  }
  spdlog::info("solved {} in {:.3f} s", key, took.count());
  return arena;
}

}  // namespace ringsynth
