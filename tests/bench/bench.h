// What the benchmark's sections share. docs/results/performance.md has the
// method.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <random>
#include <vector>

#include "common/model/problem.h"
#include "ringsynth/client.h"

namespace ringsynth::bench {

// A real ringsynthd on loopback, with default settings and an empty cache.
class Daemon {
 public:
  Daemon();
  Daemon(const Daemon&) = delete;
  Daemon& operator=(const Daemon&) = delete;
  ~Daemon();

  const std::string& address() const { return address_; }
  const Client& client() const { return *client_; }

  // From request to reply, after evicting the problem.
  double ColdSolveSeconds(const Problem& problem) const;
  // A field of /proc/PID/status, such as VmHWM.
  int64_t Bytes(const std::string& field) const;
  double CpuSeconds() const;

 private:
  pid_t pid_;
  std::string address_;
  std::optional<Client> client_;
};

template <typename Work>
double Seconds(const Work& work) {
  const auto began = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began)
      .count();
}

double Quantile(std::vector<double> samples, double fraction);

// The median of five results.
template <typename Measure>
double Median(Measure measure) {
  return Quantile({measure(), measure(), measure(), measure(), measure()}, 0.5);
}

// Of a robot among k that each chose a node at random.
v1::View RandomView(Ring ring, std::mt19937_64& random);

void AgainstReference();
void AgainstFloor();
void Memory();
void Audit();
void NoTable();
void Serving();
void Store();

}  // namespace ringsynth::bench
