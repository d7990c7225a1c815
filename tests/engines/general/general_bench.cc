// Times synthesis for any model. docs/theory/synthesis.md has the figures.
#include <algorithm>
#include <ctime>
#include <iostream>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/model/names.h"
#include "common/model/observation_text.h"
#include "tests/engines/general/cases.h"

namespace ringsynth::search::general {
namespace {

constexpr char kUsage[] =
    R"(usage: general_bench [--evidence] [--details] [--seconds S] WHAT...
  models    every row of tests/data/models.tsv
  graphs    every row of tests/data/graphs.tsv
  hard      four cases that plain guessing and refuting does not finish
  hard-graphs  six such cases on lines and grids
  QUESTION  one argument, as in "-k 4 -n 13 --start tower-free --task explore"
--evidence   has the replay and PicoSAT confirm each impossibility
--details    prints the rules that act, and the starts that cannot be served
--seconds S  limits the CPU time of each solve (600)
)";

constexpr const char* kHard[] = {
    "-k 4 -n 9 --start 0,0,0,5:aabb --task explore --visibility 1 --colours 2",
    "-k 3 -n 9 --start 0,0,6:aab --task explore --visibility 2 --colours 2",
    ("-k 5 -n 9 --start 0,0,0,0,4 --visibility 1 --colours 3 "
     "--multiplicity none"),
    "-k 4 -n 11 --start tower-free --task explore --multiplicity weak"};

constexpr const char* kHardOnGraphs[] = {
    ("-k 4 --graph line:8 --start tower-free --task explore --multiplicity "
     "weak "
     "--scheduler async"),
    ("-k 3 --graph grid:3x3 --start tower-free --task explore --multiplicity "
     "weak "
     "--scheduler ssync"),
    ("-k 5 --graph grid:3x3 --start tower-free --task explore --multiplicity "
     "weak "
     "--scheduler async"),
    ("-k 3 --graph grid:3x4 --start tower-free --task explore --multiplicity "
     "weak "
     "--scheduler async"),
    ("-k 2 --graph grid:7x7 --start @0,1:ab --task perpetual --exclusive "
     "--visibility 1 --chirality --colours 3"),
    ("-k 2 --graph grid:4x5 --start @0,1:ab --task explore --visibility 1 "
     "--chirality --colours 3")};

double CpuSeconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

struct Bench {
  // False if it is undecided, unconfirmed or not as expected.
  bool Time(const std::string& text, std::optional<bool> expected) const {
    const Instance instance = ParseQuestion(text);
    const double began = CpuSeconds();
    int polls = 0;
    bool late = false;
    const Limits limits{.memory_bytes = int64_t{4} << 30, .stop = [&] {
                          if (++polls % 8 == 0)
                            late = CpuSeconds() - began > seconds;
                          return late;
                        }};
    const absl::StatusOr<Findings> findings = Synthesize(instance, limits);
    std::cout << absl::StrFormat("%7.2f s  ", CpuSeconds() - began);
    if (const absl::Status& cut =
            findings.ok() ? findings->cut_by : findings.status();
        !cut.ok()) {
      std::cout << "undecided  " << text << ": " << cut.message() << '\n';
      return false;
    }
    const bool possible = findings->verdict == Solvability::kPossible;
    std::cout << absl::StrFormat("%-26s %s\n", Summary(*findings), text);
    if (details) PrintDetails(instance.model, *findings);
    absl::Status status;
    if (expected.value_or(possible) != possible)
      status = absl::InternalError("the table says otherwise");
    if (evidence && !possible) {
      const absl::StatusOr<std::string> file =
          Refute(instance, {.memory_bytes = limits.memory_bytes});
      status.Update(file.ok() ? CheckEvidence(*file) : file.status());
    }
    if (!status.ok()) std::cout << "FAILED: " << status.message() << '\n';
    return status.ok();
  }

  static void PrintDetails(const Model& model, const Findings& findings) {
    for (const ObservationRule& rule : findings.rules) {
      if (!rule.acts()) continue;
      std::cout << "    " << FormatObservation(rule.seen, model) << " -> "
                << Name(rule.action.move) << " " << Letter(rule.action.light)
                << '\n';
    }
    for (const StartFindings& start : findings.starts) {
      if (start.outlook == Outlook::kImpossible)
        std::cout << "    " << start.start.Text() << " is impossible\n";
      if (start.outlook == Outlook::kInConflict)
        std::cout << "    " << start.start.Text() << " is in conflict\n";
    }
  }

  static std::string Summary(const Findings& findings) {
    if (findings.verdict == Solvability::kImpossible)
      return absl::StrCat("no, ", findings.blamed.size(), " blamed");
    return absl::StrCat(
        "yes, ",
        std::ranges::count(findings.starts, Outlook::kServed,
                           &StartFindings::outlook),
        "/", findings.starts.size(), ", ",
        std::ranges::count_if(findings.rules, &ObservationRule::acts),
        " rules");
  }

  bool evidence = false;
  bool details = false;
  double seconds = 600;
};

int Main(absl::Span<char* const> arguments) {
  std::cout << std::unitbuf;
  Bench bench;
  bool fine = true;
  for (size_t i = 0; i < arguments.size(); ++i) {
    const std::string word = arguments[i];
    if (word == "--evidence") {
      bench.evidence = true;
    } else if (word == "--details") {
      bench.details = true;
    } else if (word == "--seconds" && i + 1 < arguments.size()) {
      bench.seconds = std::stod(arguments[++i]);
    } else if (word == "models") {
      for (const Row& row : ExpectedRows())
        fine &= bench.Time(row.instance, row.possible);
    } else if (word == "graphs") {
      for (const Row& row : ExpectedRowsOnGraphs())
        fine &= bench.Time(row.instance, row.possible);
    } else if (word == "hard-graphs") {
      for (const char* text : kHardOnGraphs) fine &= bench.Time(text, {});
    } else if (word == "hard") {
      for (const char* text : kHard)
        fine &= bench.Time(absl::StrCat(text, " --scheduler async"), {});
    } else if (word.starts_with("-k ")) {
      fine &= bench.Time(word, {});
    } else {
      arguments = {};
    }
  }
  if (!arguments.empty()) return fine ? 0 : 1;
  std::cerr << kUsage;
  return 2;
}

}  // namespace
}  // namespace ringsynth::search::general

int main(int argc, char** argv) {
  return ringsynth::search::general::Main(
      absl::MakeSpan(argv + 1, argv + argc));
}
