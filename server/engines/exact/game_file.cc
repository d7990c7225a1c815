#include "server/engines/exact/game_file.h"

#include <xxhash.h>

#include <array>
#include <bit>
#include <cstring>

#include "common/base/status.h"
#include "server/engines/exact/size.h"

namespace ringsynth {
namespace {

constexpr std::array<char, 8> kMagic = {'R', 'I', 'N', 'G',
                                        'S', 'Y', 'N', '\n'};
constexpr uint32_t kVersion = 1;

struct Header {
  std::array<char, 8> magic;
  uint32_t version;
  uint32_t robots;
  uint32_t nodes;
  uint32_t scheduler;
  uint32_t objective;
  uint32_t strategy_rules;
  Totals totals;
  uint64_t rows;
  uint64_t reserved;
};

using Checksum = uint64_t;

// The file is these structs as they lie in memory, so that it can be mapped.
static_assert(std::endian::native == std::endian::little);
static_assert(sizeof(Header) == kGameHeaderBytes &&
              sizeof(SolvedGame::Row) == 16);
static_assert(std::has_unique_object_representations_v<Header>);

template <typename T>
void AppendRaw(std::string& bytes, const T* values, size_t count = 1) {
  if (count > 0) {
    bytes.append(reinterpret_cast<const char*>(values), count * sizeof(T));
  }
}

absl::StatusOr<Header> ReadHeader(absl::string_view bytes) {
  Header header{};
  bytes.copy(reinterpret_cast<char*>(&header), sizeof header);
  if (header.magic != kMagic) return absl::DataLossError("not an game file");
  if (header.version > kVersion) {
    return absl::FailedPreconditionError(absl::StrCat(
        "format version ", header.version, " is newer than ", kVersion));
  }
  if (bytes.size() < sizeof header) return absl::DataLossError("truncated");
  return header;
}

absl::StatusOr<Problem> ProblemIn(const Header& header) {
  const absl::StatusOr<Ring> ring = Ring::Of(header.robots, header.nodes);
  if (!ring.ok() || header.version != kVersion || header.scheduler > 1 ||
      header.objective > 1 || header.strategy_rules != kStrategyRules) {
    return absl::DataLossError("the header is damaged");
  }
  return Problem{*ring,
                 {static_cast<Scheduler>(header.scheduler)},
                 static_cast<Objective>(header.objective)};
}

}  // namespace

std::string EncodeGame(const SolvedGame& game) {
  const Problem& problem = game.problem();
  const Header header{
      .magic = kMagic,
      .version = kVersion,
      .robots = static_cast<uint32_t>(problem.ring.robots),
      .nodes = static_cast<uint32_t>(problem.ring.nodes),
      .scheduler = static_cast<uint32_t>(problem.model.scheduler),
      .objective = static_cast<uint32_t>(problem.objective),
      .strategy_rules = kStrategyRules,
      .totals = game.totals(),
      .rows = game.table().size()};
  std::string bytes;
  bytes.reserve(sizeof header + header.rows * sizeof(SolvedGame::Row) +
                sizeof(Checksum));
  AppendRaw(bytes, &header);
  AppendRaw(bytes, game.table().data(), header.rows);
  const Checksum checksum = XXH64(bytes.data(), bytes.size(), 0);
  AppendRaw(bytes, &checksum);
  return bytes;
}

absl::StatusOr<Problem> ProblemInHeader(absl::string_view bytes) {
  ASSIGN_OR_RETURN(const Header header, ReadHeader(bytes));
  return ProblemIn(header);
}

absl::StatusOr<SolvedGame> DecodeGame(absl::string_view bytes,
                                      std::shared_ptr<const void> owner) {
  ASSIGN_OR_RETURN(const Header header, ReadHeader(bytes));
  ASSIGN_OR_RETURN(const Problem problem, ProblemIn(header));
  const size_t checked = sizeof header + header.rows * sizeof(SolvedGame::Row);
  if (header.rows > bytes.size() ||
      bytes.size() != checked + sizeof(Checksum)) {
    return absl::DataLossError("its size does not match its header");
  }
  Checksum checksum = 0;
  std::memcpy(&checksum, bytes.data() + checked, sizeof checksum);
  if (checksum != XXH64(bytes.data(), checked, 0)) {
    return absl::DataLossError("the checksum does not match");
  }
  if (header.totals.classes() != CountClasses(problem.ring)) {
    return absl::DataLossError("its class count is not the ring's");
  }
  const auto* rows =
      reinterpret_cast<const SolvedGame::Row*>(bytes.data() + sizeof header);
  return SolvedGame(problem, header.totals, {rows, header.rows},
                    std::move(owner));
}

}  // namespace ringsynth
