#include "tests/support/support.h"

#include <fstream>
#include <numeric>
#include <sstream>

namespace ringsynth {

std::filesystem::path SourcePath(const std::string& relative) {
  return std::filesystem::path(RINGSYNTH_SOURCE_DIR) / relative;
}

std::string ReadWhole(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  EXPECT_TRUE(file.is_open()) << path;
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

Configuration WithGaps(const std::vector<int>& gaps) {
  const int robots = static_cast<int>(gaps.size());
  const Ring ring{robots, std::accumulate(gaps.begin(), gaps.end(), robots)};
  return Configuration::FromGaps(ring, gaps).value();
}

Configuration RandomConfiguration(Ring ring, std::mt19937_64& random) {
  std::vector<int> positions(ring.robots);
  for (int& node : positions) node = static_cast<int>(random() % ring.nodes);
  return Configuration::FromPositions(ring, positions).value();
}

ScratchDir::ScratchDir() {
  std::string name = testing::TempDir() + "ringsynth-XXXXXX";
  RINGSYNTH_CHECK(mkdtemp(name.data()) != nullptr);
  path_ = name;
}

ScratchDir::~ScratchDir() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace ringsynth
