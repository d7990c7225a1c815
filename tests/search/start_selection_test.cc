#include "server/search/start_selection.h"

#include <bit>
#include <random>

#include "tests/support/support.h"

namespace ringsynth::search {
namespace {

constexpr int kStarts = 9;

// A set of starts, one bit each.
StartIds Members(uint32_t bits) {
  StartIds members;
  for (StartId id = 0; id < kStarts; ++id) {
    if (bits >> id & 1) members.push_back(id);
  }
  return members;
}

uint32_t Bits(const StartIds& members) {
  uint32_t bits = 0;
  for (const StartId id : members) bits |= 1U << id;
  return bits;
}

// Made-up conflicts, the small ones first.
struct Conflicts {
  explicit Conflicts(std::mt19937_64& random) {
    for (int size : {1, 2, 2, 2, 2, 2, 3, 3, 3, 4}) {
      uint32_t bits = 0;
      while (std::popcount(bits) < size) bits |= 1U << random() % kStarts;
      if (Within(bits) == 0) minimal.push_back(bits);
    }
  }

  // 0 if there is none.
  uint32_t Within(uint32_t starts) const {
    for (const uint32_t conflict : minimal) {
      if ((conflict & starts) == conflict) return conflict;
    }
    return 0;
  }

  std::vector<uint32_t> minimal;
};

TEST(LeaveOutFewest, AgreesWithTryingEverySubset) {
  std::mt19937_64 random(3);
  int improved = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const Conflicts truth(random);
    uint32_t served = 0;
    std::vector<StartIds> conflicts;
    for (StartId id = 0; id < kStarts; ++id) {
      const StartIds conflict = Members(truth.Within(served | 1U << id));
      if (conflict.empty()) served |= 1U << id;
      if (!conflict.empty())
        conflicts.emplace_back(conflict.rbegin(), conflict.rend());
    }
    const auto oracle = [&](const StartIds& left_out) {
      const uint32_t wanted = ((1U << kStarts) - 1) & ~Bits(left_out);
      if (truth.Within(wanted) == 0) served = wanted, ++improved;
      return std::optional(Members(truth.Within(wanted)));
    };
    Budget budget({});
    ASSERT_TRUE(LeaveOutFewest(conflicts, oracle, budget, INT64_MAX).value());

    int most = 0;
    for (uint32_t starts = 0; starts < 1U << kStarts; ++starts) {
      if (truth.Within(starts) == 0)
        most = std::max(most, std::popcount(starts));
    }
    EXPECT_EQ(std::popcount(served), most);
    uint32_t explained = 0;
    for (const StartIds& conflict : conflicts) {
      EXPECT_THAT(truth.minimal, testing::Contains(Bits(conflict)));
      EXPECT_EQ(Bits(conflict) & ~served, 1U << conflict.front());
      explained |= 1U << conflict.front();
    }
    EXPECT_EQ(std::popcount(explained), kStarts - most);
  }
  EXPECT_GT(improved, 20);
}

}  // namespace
}  // namespace ringsynth::search
