// C headers that take a view: a table of classes, or the table-free rules.
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/base/advice.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/wire/wire.h"
#include "server/engines/exact/size.h"
#include "server/engines/table_free/four_robots.h"
#include "server/exports/c_parts.h"
#include "server/exports/c_table_free_cases.h"
#include "server/exports/c_table_free_rules.h"

namespace ringsynth::exports {
namespace {

constexpr int64_t kMostClassesInAHeader = 1'000'000;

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

// As ByFourRobotRules() has it.
constexpr char kFourRobotsProspect[] = R"(  if (seen.nodes == 1) {
    answer.gatherable = 1;
    answer.cost = 0;
  } else if (seen.nodes == 4) {
    const int32_t *gaps = seen.gaps;
    const int across = gaps[0] == gaps[2], along = gaps[1] == gaps[3];
    const int edge_edge = (across && gaps[1] % 2 == 0 && gaps[3] % 2 == 0) ||
                          (along && gaps[0] % 2 == 0 && gaps[2] % 2 == 0);
    answer.gatherable = !(across && along) && !edge_edge;
  }
)";

}  // namespace

absl::Status WriteTableFreeHeader(const Job& job) {
  if (job.problem.starts.chosen()) {
    return WriteRulesInC(job, table_free::FourRobotRuleSet(),
                         kFourRobotsProspect);
  }
  const Scheduler scheduler = job.problem.model.scheduler;
  // A Weber bound can exceed 32 bits.
  return job.write(absl::StrCat(
      HeaderTop(job), AnswerType("int64_t"), "#define RINGSYNTH_ALL_ACT ",
      scheduler == Scheduler::kFsync, "\n#define RINGSYNTH_MOVES_PEND ",
      scheduler == Scheduler::kAsync, "\n\n", kTableFreeCasesInC,
      kTableFreeRulesInC));
}

absl::Status WriteHeader(const Job& job, const ClassTable& table) {
  const Ring ring = job.problem.ring;
  const int64_t classes = CountClasses(ring).value();
  if (classes > kMostClassesInAHeader) {
    return Advised(OverLimit("the strategy has ", FormatCount(classes),
                             " classes; the limit for a C header is ",
                             FormatCount(kMostClassesInAHeader)),
                   {.before = ", but ",
                    .options = {"--method", "table-free"},
                    .after = " needs no table"});
  }
  const char* gap_type = ring.nodes <= INT8_MAX    ? "int8_t"
                         : ring.nodes <= INT16_MAX ? "int16_t"
                                                   : "int32_t";
  RETURN_IF_ERROR(
      job.write(HeaderTop(job) + AnswerType("int32_t") +
                absl::StrReplaceAll(kTableTop, {{"@GAP@", gap_type}})));
  int64_t rows = 0;
  RETURN_IF_ERROR(
      ForEachRow(ring, table, [&](const ConfigClass& of, const Choice& choice) {
        job.report(++rows, classes);
        return job.write(
            absl::StrCat("  {", choice.cost.value_or(-1), ", {",
                         absl::StrJoin(of.rep().Gaps(), ", "), "}, {",
                         absl::StrJoin(MovesOfRobots(of, choice), ", ",
                                       [](std::string* text, Move move) {
                                         absl::StrAppend(text, ToWire(move));
                                       }),
                         "}, ", choice.served(), "},\n"));
      }));
  return job.write(absl::StrReplaceAll(kHeaderBottom, {{"@GAP@", gap_type}}));
}

}  // namespace ringsynth::exports
