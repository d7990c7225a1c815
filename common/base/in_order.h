// Work on several threads whose results must come out in order.
#pragma once

#include <atomic>
#include <condition_variable>
#include <future>
#include <map>
#include <mutex>
#include <vector>

#include "common/base/budget.h"

namespace ringsynth {

// Calls `work(i, stop)` for i from 0 to count - 1 on that many threads, and
// `take(i, result)` for each in turn, until that returns false. Then `stop`
// ends the work that is still under way. An exception goes to the caller.
template <typename Work, typename Take>
void ForEachInOrder(int count, int threads, const Work& work,
                    const Take& take) {
  std::atomic<bool> ended = false;
  const StopCheck stop = [&] { return ended.load(); };
  std::mutex mutex;
  std::condition_variable advanced;
  std::map<int, decltype(work(0, stop))> waiting;
  int begun = 0;
  int taken = 0;

  const auto serve = [&] {
    std::unique_lock lock(mutex);
    while (true) {
      // So that results cannot pile up behind a slow one.
      advanced.wait(lock, [&] { return ended || begun < taken + 4 * threads; });
      if (ended || begun == count) return;
      const int index = begun++;
      lock.unlock();
      auto result = work(index, stop);
      lock.lock();
      waiting.emplace(index, std::move(result));
      for (; !ended && waiting.contains(taken); ++taken) {
        ended = !take(taken, std::move(waiting.extract(taken).mapped()));
      }
      advanced.notify_all();
    }
  };
  const auto ending_on_failure = [&](const auto& action) {
    try {
      action();
    } catch (...) {
      const std::scoped_lock lock(mutex);
      ended = true;
      advanced.notify_all();
      throw;
    }
  };
  std::vector<std::future<void>> others;
  ending_on_failure([&] {
    for (int i = 1; i < std::min(threads, count); ++i) {
      others.push_back(
          std::async(std::launch::async, [&] { ending_on_failure(serve); }));
    }
    serve();
  });
  for (std::future<void>& other : others) other.get();
}

}  // namespace ringsynth
