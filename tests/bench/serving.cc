// How fast queries are answered.
#include <atomic>
#include <functional>
#include <thread>

#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "common/base/status.h"
#include "common/model/names.h"
#include "common/wire/wire.h"
#include "tests/bench/bench.h"

namespace ringsynth::bench {
namespace {

const Problem kWarm{{6, 100}};
using Query = std::function<void()>;

void AddLatencies(const Query& query, int calls,
                  std::vector<double>& latencies) {
  for (int i = 0; i < calls; ++i) latencies.push_back(Seconds(query));
}

double CallsASecond(const Query& query) {
  constexpr int kCallers = 4;
  constexpr int kCalls = 1000;
  return kCallers * kCalls / Seconds([&] {
           std::vector<std::jthread> callers(kCallers);
           for (std::jthread& caller : callers) {
             caller = std::jthread([&] {
               for (int i = 0; i < kCalls; ++i) query();
             });
           }
         });
}

void PrintP99(const char* what, const std::vector<double>& ours,
              const std::vector<double>& base) {
  const double p99 = Quantile(ours, 0.99);
  const double base_p99 = Quantile(base, 0.99);
  absl::PrintF("| %s | %.0f us | %.0f us | %.2f |\n", what, 1e6 * p99,
               1e6 * base_p99, p99 / base_p99);
}

// The two take turns, so that a drift in the machine's speed hits both.
void AgainstEmptyCall(const Query& move, const Query& empty,
                      const Query& health) {
  std::vector<double> ours;
  std::vector<double> base;
  std::vector<double> probes;
  for (int turn = 0; turn < 9; ++turn) {
    ours.push_back(CallsASecond(move));
    base.push_back(CallsASecond(empty));
    probes.push_back(CallsASecond(health));
  }
  for (const auto& [name, rates] :
       {std::pair("empty call", base), std::pair("health check", probes)}) {
    absl::PrintF("| Calls a second, against the %s | %.0f | %.0f | %.2f |\n",
                 name, Quantile(ours, 0.5), Quantile(rates, 0.5),
                 Quantile(ours, 0.5) / Quantile(rates, 0.5));
  }
  const auto compare = [&](const char* what, int turns, int calls,
                           absl::Duration pause) {
    ours.clear();
    base.clear();
    for (int turn = 0; turn < turns; ++turn) {
      absl::SleepFor(pause);
      AddLatencies(move, calls, ours);
      absl::SleepFor(pause);
      AddLatencies(empty, calls, base);
    }
    PrintP99(what, ours, base);
  };
  compare("p99, against the empty call", 100, 200, absl::ZeroDuration());

  compare("p99 after an idle pause, against the empty call", 15, 20,
          absl::Milliseconds(1050));
}

void DuringASolve(const Daemon& daemon, const Query& move) {
  std::vector<double> idle;
  std::vector<double> busy;
  AddLatencies(move, 20'000, idle);
  v1::SynthesizeRequest other;
  v1::EvictArenaRequest evict;
  *other.mutable_problem() = *evict.mutable_problem() =
      ToWire(Problem{{12, 38}, Scheduler::kSsync});
  std::atomic<bool> solving = false;
  const std::jthread solver([&] {
    const auto summary = daemon.client().Synthesize(
        other,
        [&](const v1::Progress& progress) { solving = progress.done() > 0; });
    // Otherwise the solve did not last through the measurement.
    RINGSYNTH_CHECK(absl::IsAborted(summary.status()));
  });
  while (!solving) absl::SleepFor(absl::Milliseconds(10));
  AddLatencies(move, 20'000, busy);
  RINGSYNTH_CHECK(daemon.client().EvictArena(evict).ok());
  PrintP99("p99 during a solve on all cores, against the idle server", busy,
           idle);
}

void Batches(const Daemon& daemon, const v1::BatchNextMoveRequest& batch) {
  constexpr int kBatches = 200;
  const double cpu_before = daemon.CpuSeconds();
  const double wall = Seconds([&] {
    for (int i = 0; i < kBatches; ++i)
      RINGSYNTH_CHECK(daemon.client().BatchNextMove(batch).ok());
  });
  const double millions = kBatches * batch.views_size() / 1e6;
  absl::PrintF(
      "\nBatches of %d: %.2f million views a second of the server's processor "
      "time; "
      "%.2f million as one caller sees it.\n",
      batch.views_size(), millions / (daemon.CpuSeconds() - cpu_before),
      millions / wall);
}

}  // namespace

// The two schedulers take turns on each view, and at going first.
void NoTable() {
  constexpr int kViews = 10'000;
  constexpr Scheduler kSchedulers[] = {Scheduler::kFsync, Scheduler::kAsync};
  absl::PrintF(
      "| k | n | scheduler | gathers | median | p99 | median over fsync's |\n"
      "|--:|--:|---|--:|--:|--:|--:|\n");
  const Daemon daemon;
  std::mt19937_64 random(1);
  for (const Ring ring :
       {Ring{100, 1'000'000}, {101, 1'000'000}, {1000, kMaxNodes}}) {
    std::vector<double> latencies[2];
    int gathers[2] = {};
    for (int view = 0; view < kViews; ++view) {
      v1::NextMoveRequest request;
      *request.mutable_view() = RandomView(ring, random);
      for (const int i : {view % 2, 1 - view % 2}) {
        *request.mutable_problem() = ToWire(Problem{ring, {kSchedulers[i]}});
        latencies[i].push_back(Seconds([&] {
          const auto answer = daemon.client().NextMove(request);
          gathers[i] += answer.ok() && answer->gatherable();
        }));
      }
    }
    for (const int i : {0, 1}) {
      const double median = Quantile(latencies[i], 0.5);
      absl::PrintF("| %d | %d | %s | %d of %d | %.3f ms | %.3f ms | %.2f |\n",
                   ring.robots, ring.nodes, Name(kSchedulers[i]), gathers[i],
                   kViews, 1e3 * median, 1e3 * Quantile(latencies[i], 0.99),
                   median / Quantile(latencies[0], 0.5));
    }
  }
}

void Serving() {
  const Daemon daemon;
  const Client& client = daemon.client();
  daemon.ColdSolveSeconds(kWarm);
  std::mt19937_64 random(1);
  v1::BatchNextMoveRequest no_views;
  *no_views.mutable_problem() = ToWire(kWarm);
  v1::BatchNextMoveRequest batch = no_views;
  std::vector<v1::NextMoveRequest> requests(10'000);
  for (v1::NextMoveRequest& request : requests) {
    *request.mutable_problem() = ToWire(kWarm);
    *batch.add_views() = *request.mutable_view() =
        RandomView(kWarm.ring, random);
  }
  std::atomic<size_t> next = 0;
  const Query move = [&] {
    RINGSYNTH_CHECK(client.NextMove(requests[next++ % requests.size()]).ok());
  };

  absl::PrintF("| measure | NextMove | base | ratio |\n|---|--:|--:|--:|\n");
  AgainstEmptyCall(
      move, [&] { RINGSYNTH_CHECK(client.BatchNextMove(no_views).ok()); },
      [&] { RINGSYNTH_CHECK(client.CheckHealth().ok()); });
  DuringASolve(daemon, move);
  Batches(daemon, batch);
}

}  // namespace ringsynth::bench
