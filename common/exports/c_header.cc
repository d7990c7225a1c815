#include "common/exports/c_header.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/exports/c_table_free_cases.h"
#include "common/exports/c_table_free_rules.h"
#include "common/exports/rulebook_formats.h"
#include "common/exports/table_formats.h"
#include "common/messages/problem_text.h"
#include "common/messages/starts.h"
#include "common/wire/wire.h"

namespace ringsynth::exports {
namespace {

constexpr int64_t kMostClassesInAHeader = 1'000'000;

constexpr char kHeaderTop[] =
    R"(/* Gathering for @PROBLEM@. Made by ringsynth export.
 * C99. It allocates nothing and keeps no state. */
#ifndef @GUARD@
#define @GUARD@

#include <stdint.h>

#define RINGSYNTH_ROBOTS @K@
#define RINGSYNTH_NODES INT32_C(@N@)
#define RINGSYNTH_STRATEGY_ID "@ID@"

typedef enum {
  RINGSYNTH_BAD_VIEW = 0, /* The view does not fit this strategy. */
  RINGSYNTH_STAY = 1,
  RINGSYNTH_FORWARD = 2,  /* Into the first gap of the view. */
  RINGSYNTH_BACKWARD = 3, /* Into the last. */
  RINGSYNTH_EITHER = 4
} ringsynth_move;

typedef struct {
  ringsynth_move move;
  int gatherable;
  @COST@ cost; /* The fleet's worst case from here; -1 if there is none. */
} ringsynth_answer;

)";

constexpr char kTableTop[] =
    R"(/* One row for each class, in order of its smallest gaps. */
static const struct ringsynth_class {
  int32_t cost;
  @GAP@ gaps[RINGSYNTH_ROBOTS];
  uint8_t moves[RINGSYNTH_ROBOTS];
  uint8_t gatherable;
} ringsynth_classes[] = {
)";

constexpr char kHeaderBottom[] = R"(};

/* Orders a row's gaps against `gaps`, read from a robot on or back from it. */
static inline int ringsynth_compare(const @GAP@ *row, const int32_t *gaps,
                                    int robot, int backward) {
  const int k = RINGSYNTH_ROBOTS;
  for (int i = 0; i < k; ++i) {
    const int32_t gap = gaps[(backward ? robot + k - 1 - i : robot + i) % k];
    if (row[i] != gap) return row[i] < gap ? -1 : 1;
  }
  return 0;
}

/* `view` has the gaps from the robot round the ring, the way that it faces,
 * without the -1s of its own tower. All k gaps are accepted too. */
static inline ringsynth_answer ringsynth_next_move(const int32_t *view, int length) {
  const int k = RINGSYNTH_ROBOTS;
  ringsynth_answer answer = {RINGSYNTH_BAD_VIEW, 0, -1};
  int32_t gaps[RINGSYNTH_ROBOTS];
  if (length < 1 || length > k) return answer;
  if (length < k && (view[0] == -1 || view[length - 1] == -1)) return answer;
  for (int i = 0; i < k; ++i) gaps[i] = i < length ? view[i] : -1;

  for (int reading = 0; reading < 2 * k; ++reading) {
    const int robot = reading / 2, backward = reading % 2;
    int32_t low = 0, high = sizeof ringsynth_classes / sizeof ringsynth_classes[0];
    while (low < high) {
      const int32_t middle = low + (high - low) / 2;
      const struct ringsynth_class *row = &ringsynth_classes[middle];
      const int order = ringsynth_compare(row->gaps, gaps, robot, backward);
      if (order < 0) low = middle + 1;
      if (order > 0) high = middle;
      if (order != 0) continue;
      answer.move = (ringsynth_move)row->moves[backward ? robot : (k - robot) % k];
      if (backward && answer.move == RINGSYNTH_FORWARD) {
        answer.move = RINGSYNTH_BACKWARD;
      } else if (backward && answer.move == RINGSYNTH_BACKWARD) {
        answer.move = RINGSYNTH_FORWARD;
      }
      answer.gatherable = row->gatherable;
      answer.cost = row->cost;
      return answer;
    }
  }
  return answer;
}

#endif
)";

absl::StatusOr<std::string> HeaderTop(const v1::Problem& problem,
                                      const std::string& id,
                                      const char* cost_type) {
  ASSIGN_OR_RETURN(const std::string guard, IncludeGuard(id));
  return absl::StrReplaceAll(kHeaderTop,
                             {{"@PROBLEM@", Describe(problem)},
                              {"@GUARD@", guard},
                              {"@K@", absl::StrCat(problem.robots())},
                              {"@N@", absl::StrCat(problem.nodes())},
                              {"@ID@", id},
                              {"@COST@", cost_type}});
}

absl::Status WriteCode(const Job& job, const std::string& id) {
  const v1::Problem& problem = job.problem;
  // A Weber bound can exceed 32 bits.
  ASSIGN_OR_RETURN(const std::string top, HeaderTop(problem, id, "int64_t"));
  if (!absl::EndsWith(id, kTableFreeIdEnd)) {
    return absl::UnimplementedError(
        absl::StrCat("this program lacks the rules of ", id, "; upgrade it"));
  }
  ASSIGN_OR_RETURN(const Scheduler scheduler, FromWire(problem.scheduler()));
  return job.write(absl::StrCat(
      top, "#define RINGSYNTH_ALL_ACT ", scheduler == Scheduler::kFsync,
      "\n#define RINGSYNTH_MOVES_PEND ", scheduler == Scheduler::kAsync, "\n\n",
      kTableFreeCasesInC, kTableFreeRulesInC));
}

absl::Status WriteTable(const Job& job) {
  const v1::Problem& problem = job.problem;
  const char* gap_type = problem.nodes() <= INT8_MAX    ? "int8_t"
                         : problem.nodes() <= INT16_MAX ? "int16_t"
                                                        : "int32_t";
  bool started = false;
  const auto append_rows = [&](const auto& chunk,
                               std::string& text) -> absl::Status {
    if (!std::exchange(started, true)) {
      if (chunk.classes() > kMostClassesInAHeader) {
        return OverLimit("the strategy has ", FormatCount(chunk.classes()),
                         " classes; the limit for a C header is ",
                         FormatCount(kMostClassesInAHeader),
                         ", but --method table-free needs no table");
      }
      ASSIGN_OR_RETURN(text,
                       HeaderTop(problem, chunk.strategy_id(), "int32_t"));
      text += absl::StrReplaceAll(kTableTop, {{"@GAP@", gap_type}});
    }
    for (const v1::StrategyRow& row : chunk.rows()) {
      absl::StrAppend(&text, "  {", row.has_cost() ? row.cost() : -1, ", {",
                      absl::StrJoin(row.gaps(), ", "), "}, {",
                      absl::StrJoin(row.moves(), ", "), "}, ", row.gatherable(),
                      "},\n");
    }
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(ExportTable(job, append_rows));
  return job.write(absl::StrReplaceAll(kHeaderBottom, {{"@GAP@", gap_type}}));
}

}  // namespace

absl::StatusOr<std::string> IncludeGuard(const std::string& id) {
  const auto is_plain = [](char c) {
    return absl::ascii_isalnum(c) || c == '-';
  };
  if (!std::ranges::all_of(id, is_plain))
    return absl::DataLossError("the server's strategy id cannot stand in C");
  return absl::AsciiStrToUpper(
      absl::StrReplaceAll("ringsynth-" + id + "-h", {{"-", "_"}}));
}

absl::Status ExportCHeader(const Job& job) {
  if (ByObservation(job.problem)) return ExportCHeaderByView(job);
  ASSIGN_OR_RETURN(const v1::Summary summary,
                   AskSummary(job.source, job.problem, job.strategy_id));
  return summary.table_free() && job.problem.starts().ByteSizeLong() == 0
             ? WriteCode(job, summary.strategy_id())
             : WriteTable(job);
}

}  // namespace ringsynth::exports
