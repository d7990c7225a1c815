#include "server/serving/solution_cache.h"

#include <optional>

#include "common/base/status.h"
#include "common/base/units.h"
#include "server/serving/log_fields.h"
#include "server/serving/priority.h"
#include "spdlog/spdlog.h"

namespace ringsynth {
namespace {

constexpr std::chrono::milliseconds kPollPeriod(50);
// How stale a file's time of last use may get while queries hit memory.
constexpr std::chrono::seconds kMarkPeriod(60);

void LogEvictions(int64_t count, const SolutionKey& newcomer) {
  if (count == 0) return;
  const LogFields fields({{"problem", newcomer.Text()}});
  spdlog::info("evicted {} from memory to make room for {} (--memory-budget)",
               Counted(count, "arena"), newcomer.Text());
}

std::string DescribeSize(const Problem& problem) {
  return problem.model.graph.is_ring() ? DescribeClasses(problem.ring)
                                       : Counted(problem.ring.nodes, "node");
}

absl::StatusOr<int64_t> AdmitOrAdvise(const SolutionKey& key,
                                      const Limits& game,
                                      const Limits& synthesis) {
  absl::StatusOr<int64_t> bytes = AdmitSolve(key, game, synthesis);
  if (bytes.ok() || !key.searched()) return bytes;
  return Advised(bytes.status(), WithoutSolve(key));
}

}  // namespace

// Guarded by the cache's mutex, but for `stop` and `progress`.
struct SolutionCache::Solving {
  Progress LatestProgress() {
    const std::scoped_lock lock(progress_mutex);
    return progress;
  }

  Order order;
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

SolutionPtr SolutionCache::Find(const SolutionKey& key) {
  std::unique_lock lock(mutex_);
  if (ResidentSolutions::Entry* entry = resident_.Use(key)) {
    ++counts_.memory_hits;
    SolutionPtr solution = entry->solution;
    if (options_.store && entry->used - entry->marked_on_disk > kMarkPeriod) {
      entry->marked_on_disk = entry->used;
      lock.unlock();
      options_.store->MarkUsed(key);
    }
    return solution;
  }
  if (options_.store == nullptr) return nullptr;
  SolutionPtr stored;
  for (int64_t seen = -1; seen != evict_calls_;) {
    seen = evict_calls_;
    lock.unlock();
    const bool cut =
        key.engine == Engine::kAsync && options_.store->WasCut(key);
    stored = options_.store->Load(key);
    lock.lock();
    if (cut) cut_.insert(key);
    if (!stored) return nullptr;
  }
  ++counts_.disk_hits;
  const int64_t before = resident_.evictions();
  stored = resident_.Add(stored);
  const int64_t evictions = resident_.evictions() - before;
  lock.unlock();
  LogEvictions(evictions, key);
  return stored;
}

void SolutionCache::MarkUsed(const SolutionKey& key) {
  if (options_.store && key.solved()) options_.store->MarkUsed(key);
}

absl::StatusOr<SolutionPtr> SolutionCache::Get(const Order& order,
                                               const StopCheck& stop,
                                               const Report& report,
                                               absl::Time until) {
  const SolutionKey& key = order.key;
  if (SolutionPtr solution = Find(key)) return solution;
  ASSIGN_OR_RETURN(const int64_t peak_bytes,
                   AdmitOrAdvise(key, limits(), synthesis_limits()));
  std::unique_lock lock(mutex_);
  if (SolutionPtr solution = InMemory(key)) return solution;
  ASSIGN_OR_RETURN(const SolvingPtr solving, Join(order, peak_bytes));

  ++solving->waiters;
  for (bool stopped = false; !solving->result && !stopped;) {
    lock.unlock();
    if (report) report(solving->LatestProgress());
    const absl::Duration left = until - absl::Now();
    stopped = stop() || left <= absl::ZeroDuration();
    lock.lock();
    if (!stopped && !solving->result) {
      solving->finished.wait_for(
          lock, std::min<std::chrono::nanoseconds>(
                    kPollPeriod, absl::ToChronoNanoseconds(left)));
    }
  }
  --solving->waiters;
  if (solving->result) return *solving->result;
  absl::Status cancelled = absl::Now() < until
                               ? absl::CancelledError("cancelled")
                               : absl::DeadlineExceededError("out of time");
  if (solving->waiters == 0 && !solving->outlives_waiters) {
    Finish(solving, cancelled);
  }
  return cancelled;
}

absl::StatusOr<bool> SolutionCache::Start(const Order& order) {
  const SolutionKey& key = order.key;
  ASSIGN_OR_RETURN(const int64_t peak_bytes,
                   AdmitOrAdvise(key, limits(), synthesis_limits()));
  const std::scoped_lock lock(mutex_);
  if (InMemory(key)) return true;
  ASSIGN_OR_RETURN(const SolvingPtr solving, Join(order, peak_bytes));
  solving->outlives_waiters = true;
  return solving->running;
}

bool SolutionCache::WasCut(const SolutionKey& key) const {
  const std::scoped_lock lock(mutex_);
  return cut_.contains(key);
}

bool SolutionCache::IsSolving(const SolutionKey& key) const {
  const std::scoped_lock lock(mutex_);
  return unfinished_.contains({key, false}) ||
         unfinished_.contains({key, true});
}

bool SolutionCache::HasDefaultLimitsOrMore() const {
  const Limits usual = search::async::DefaultLimits();
  return synthesis_limits().work >= usual.work &&
         synthesis_limits().memory_bytes >= usual.memory_bytes;
}

absl::Status SolutionCache::Pin(const SolutionKey& key, const StopCheck& stop) {
  ASSIGN_OR_RETURN(const SolutionPtr solution, Get({key}, stop));
  RETURN_IF_ERROR(solution->HasAlgorithm());
  const std::scoped_lock lock(mutex_);
  ResidentSolutions::Entry* entry = resident_.Use(key);
  if (entry == nullptr) {
    return OverLimit("it does not fit the memory budget of ",
                     FormatBytes(limits().memory_bytes), " (--memory-budget)");
  }
  entry->pinned = true;
  return absl::OkStatus();
}

absl::StatusOr<bool> SolutionCache::Evict(const SolutionKey& key) {
  bool evicted = false;
  {
    const std::scoped_lock lock(mutex_);
    if (const auto* entry = resident_.Use(key); entry && entry->pinned) {
      return absl::FailedPreconditionError(
          absl::StrCat(key.Text(), " is pinned by --preload"));
    }
    evicted = resident_.Erase(key);
    evicted |= cut_.erase(key) > 0;
    for (const bool within_defaults : {false, true}) {
      const auto found = unfinished_.find({key, within_defaults});
      if (found == unfinished_.end()) continue;
      Finish(SolvingPtr(found->second),
             absl::AbortedError("the arena was evicted during its solve"));
      evicted = true;
    }
  }
  if (options_.store == nullptr) return evicted;
  const absl::StatusOr<bool> removed = RemoveFile(key);
  // A load may have read the file meanwhile, or may still be reading it.
  const std::scoped_lock lock(mutex_);
  ++evict_calls_;
  if (const auto* entry = resident_.Use(key); entry && !entry->pinned) {
    resident_.Erase(key);
  }
  RETURN_IF_ERROR(removed.status());
  return evicted || *removed;
}

// Waits for saves that have begun; a stopped solve begins none.
absl::StatusOr<bool> SolutionCache::RemoveFile(const SolutionKey& key) {
  const std::scoped_lock lock(saving_);
  return options_.store->Remove(key);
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
  std::map<SolutionKey, Listing> by_key;
  if (options_.store) {
    for (const auto& [key, bytes] : options_.store->List()) {
      by_key[key] = {key, State::kStored, bytes};
    }
  }
  const std::scoped_lock lock(mutex_);
  for (const auto& [order, solving] : unfinished_) {
    const SolutionKey& key = order.key;
    by_key[key] = {key, solving->running ? State::kSolving : State::kQueued,
                   solving->peak_bytes, false, solving->waiters};
  }
  for (const auto& [key, entry] : resident_.entries()) {
    by_key[key] = {key, State::kReady, entry.solution->bytes(), entry.pinned,
                   0,   entry.solution};
  }
  std::vector<Listing> listings;
  listings.reserve(by_key.size());
  for (const auto& [key, listing] : by_key) listings.push_back(listing);
  return listings;
}

SolutionCache::Counts SolutionCache::counts() const {
  const std::scoped_lock lock(mutex_);
  Counts counts = counts_;
  counts.evictions = resident_.evictions();
  counts.queued = std::ssize(queue_);
  counts.solutions = std::ssize(resident_.entries());
  counts.used_bytes = resident_.used_bytes();
  return counts;
}

SolutionPtr SolutionCache::InMemory(const SolutionKey& key) {
  const ResidentSolutions::Entry* entry = resident_.Use(key);
  return entry ? entry->solution : nullptr;
}

absl::StatusOr<SolutionCache::SolvingPtr> SolutionCache::Join(
    Order order, int64_t peak_bytes) {
  if (stopping_) return absl::UnavailableError("the server is stopping");
  const SolutionKey& key = order.key;
  // Unless the limits are higher, both orders are for the same solve.
  const Limits usual = search::async::DefaultLimits();
  order.within_defaults &=
      HasDefaultLimitsOrMore() &&
      (synthesis_limits().work > usual.work ||
       synthesis_limits().memory_bytes > usual.memory_bytes);
  if (const auto found = unfinished_.find(order); found != unfinished_.end()) {
    return found->second;
  }
  if (const int64_t pinned = resident_.pinned_bytes();
      pinned + peak_bytes > limits().memory_bytes) {
    return OverLimit(
        key.Text(), " has ", DescribeSize(key.problem), " and may need ",
        FormatBytes(peak_bytes), " to solve; the memory budget is ",
        FormatBytes(limits().memory_bytes), " (--memory-budget), of which ",
        FormatBytes(pinned), " is pinned",
        key.searched() ? ". A search reserves all of --synthesis-memory, so "
                         "raise the budget or lower that"
                       : "");
  }
  const auto solving = std::make_shared<Solving>();
  solving->order = order;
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
  return unfinished_[order] = solving;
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
  unfinished_.erase(solving->order);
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
    absl::StatusOr<SolutionPtr> solution = Run(*solving);
    lock.lock();

    --counts_.solving;
    resident_.Release(solving->peak_bytes);
    if (!solving->result && solution.ok()) {
      Finish(solving, resident_.Add(*solution));
    } else if (!solving->result) {
      Finish(solving, solution.status());
    }
    Dispatch();
  }
}

absl::StatusOr<SolutionPtr> SolutionCache::SolveAndSave(
    Solving& solving, const SolveOptions& options) {
  const auto& [key, within_defaults] = solving.order;
  absl::StatusOr<SolutionPtr> solution = SolveKey(
      key,
      within_defaults ? search::async::DefaultLimits() : synthesis_limits(),
      options);
  const bool cut = solution.ok() ? !(*solution)->complete()
                                 : absl::IsResourceExhausted(solution.status());
  const bool remembered =
      cut && key.engine == Engine::kAsync && HasDefaultLimitsOrMore();
  // Before anyone is answered, since a private server ends right after.
  if (const std::shared_lock lock(saving_); options_.store && !solving.stop) {
    if (remembered) options_.store->MarkCut(key);
    if (solution.ok() && !cut) options_.store->Save(**solution);
  }
  if (!remembered) return solution;
  const std::scoped_lock lock(mutex_);
  if (!solving.stop) cut_.insert(key);
  // Kept, the part would stand in for what the higher limits can find.
  if (within_defaults) return OverLimit("the default limits cut the search");
  return solution;
}

absl::StatusOr<SolutionPtr> SolutionCache::Run(Solving& solving) {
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
  const std::string key = solving.order.key.Text();
  LogEvictions(solving.evictions, solving.order.key);
  const LogFields fields({{"problem", key}});
  spdlog::info("solving {}: {}", key, DescribeSize(solving.order.key.problem));
  const auto began = std::chrono::steady_clock::now();
  absl::StatusOr<SolutionPtr> solution;
  absl::Status status = RunAtLowPriority([&] {
    solution = SolveAndSave(solving, options);
    return solution.status();
  });
  const std::chrono::duration<double> took =
      std::chrono::steady_clock::now() - began;
  if (!status.ok()) {
    spdlog::info("gave up {}: {}", key, std::string(status.message()));
    return status;
  }
  spdlog::info("solved {} in {:.3f} s", key, took.count());
  return solution;
}

}  // namespace ringsynth
