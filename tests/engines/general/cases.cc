#include "tests/engines/general/cases.h"

#include <sys/wait.h>

#include <cstdlib>
#include <fstream>

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/model/graph_text.h"
#include "common/model/names.h"
#include "tests/support/support.h"

namespace ringsynth::search::general {
namespace {

bool* SwitchNamed(const std::string& flag, Model& model) {
  if (flag == "--chirality") return &model.sensor.chirality;
  if (flag == "--opaque") return &model.sensor.opaque;
  return flag == "--exclusive" ? &model.exclusive : nullptr;
}

void SetOption(const std::string& flag, const std::string& value,
               Model& model) {
  if (flag == "--task") {
    model.task = ParseTask(value).value();
  } else if (flag == "--scheduler") {
    model.scheduler = ParseScheduler(value).value();
  } else if (flag == "--multiplicity") {
    model.sensor.multiplicity = ParseMultiplicity(value).value();
  } else if (flag == "--visibility") {
    model.sensor.visibility = std::stoi(value);
  } else if (flag == "--colours") {
    model.colours = std::stoi(value);
  } else {
    RINGSYNTH_CHECK(flag == "--crashes");
    model.crashes = std::stoi(value);
  }
}

std::vector<Placement> StartsOn(Ring ring, const Model& model,
                                const std::string& text, int further_nodes) {
  if (const auto kind = ParseStartKind(text); kind.ok())
    return ListStarts(ring, model, *kind).value();
  if (text[0] == '@') {
    const NamedPlacement named = NamedPlacement::Parse(text).value();
    return {Placement::Of(
        ring, model.graph, named.On(ring, model.graph).value(),
        ParseLights(named.lights, ring.robots, model.colours).value())};
  }
  const std::pair<std::string, std::string> parts = absl::StrSplit(text, ':');
  Placement start;
  for (const absl::string_view gap : absl::StrSplit(parts.first, ','))
    start.gaps.push_back(std::stoi(std::string(gap)));
  start.gaps.back() += further_nodes;
  start.lights = ParseLights(parts.second, ring.robots, model.colours).value();
  return {start};
}

void AddGraphs(const std::vector<Graph>& graphs, const std::string& start,
               Instance& instance) {
  Model model = instance.model;
  instance.model.graph = graphs[0];
  if (instance.wanted == Wanted::kSome) {
    instance.rings = ListFormations(instance.robots, graphs, instance.model,
                                    StartSet::Kind::kTowerFree)
                         .value();
    return;
  }
  for (const Graph& graph : graphs) {
    model.graph = graph;
    instance.rings.push_back(
        {graph.nodes(),
         StartsOn({instance.robots, graph.nodes()}, model, start, 0), graph});
  }
}

ToolResult RunOn(const std::string& command, const std::string& evidence) {
  const ScratchDir scratch;
  const std::string input = scratch.path() / "evidence.cnf";
  const std::string output = scratch.path() / "output";
  std::ofstream(input) << evidence;
  // NOLINTNEXTLINE(bugprone-command-processor): the words are the test's own.
  const int status = std::system(
      absl::StrCat(command, " '", input, "' >'", output, "' 2>&1").c_str());
  return {WEXITSTATUS(status), ReadWhole(output)};
}

}  // namespace

Instance ParseQuestion(absl::string_view text) {
  const std::vector<std::string> words =
      absl::StrSplit(text, ' ', absl::SkipEmpty());
  Instance instance{.wanted = Wanted::kMost};
  std::vector<int> sizes;
  std::vector<std::string> names;
  std::string start = "tower-free";
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string& flag = words[i];
    if (bool* const on = SwitchNamed(flag, instance.model)) {
      *on = true;
      continue;
    }
    const std::string& value = words.at(++i);
    if (flag == "-k") {
      instance.robots = std::stoi(value);
    } else if (flag == "-n") {
      const std::vector<std::string> ends = absl::StrSplit(value, "..");
      for (int n = std::stoi(ends[0]); n <= std::stoi(ends.back()); ++n)
        sizes.push_back(n);
    } else if (flag == "--graph") {
      if (const auto nodes = RingSizesIn(value)) {
        sizes.push_back(std::stoi(*nodes));
      } else {
        names.push_back(value);
      }
    } else if (flag == "--start") {
      start = value;
      instance.wanted = start == "some" ? Wanted::kSome : Wanted::kAll;
    } else {
      SetOption(flag, value, instance.model);
    }
  }
  if (!names.empty()) {
    AddGraphs(ParseGraphs(names).value(), start, instance);
    return instance;
  }
  if (instance.wanted == Wanted::kSome) {
    instance.rings =
        ListFormations(instance.robots, sizes, instance.model).value();
    return instance;
  }
  for (const int n : sizes) {
    instance.rings.push_back({n, StartsOn({instance.robots, n}, instance.model,
                                          start, n - sizes[0])});
  }
  return instance;
}

std::vector<Row> ExpectedRows() {
  const std::vector<std::string> lines = absl::StrSplit(
      ReadWhole(SourcePath("tests/data/models.tsv")), '\n', absl::SkipEmpty());
  std::vector<Row> rows;
  for (size_t i = 1; i < lines.size(); ++i) {
    const std::vector<std::string> cells = absl::StrSplit(lines[i], '\t');
    rows.push_back({absl::StrCat("-k ", cells[0], " -n ", cells[1], " --start ",
                                 cells[2], " ", cells[3]),
                    cells[4] == "yes"});
  }
  return rows;
}

std::vector<Row> ExpectedRowsOnGraphs() {
  const std::vector<std::string> lines = absl::StrSplit(
      ReadWhole(SourcePath("tests/data/graphs.tsv")), '\n', absl::SkipEmpty());
  std::vector<Row> rows;
  for (size_t i = 1; i < lines.size(); ++i) {
    const std::vector<std::string> cells = absl::StrSplit(lines[i], '\t');
    rows.push_back(
        {absl::StrCat("-k ", cells[1], " --graph ",
                      absl::StrReplaceAll(cells[0], {{" ", " --graph "}}),
                      " --start ", cells[2], " ",
                      cells[3] == "-" ? "" : cells[3]),
         cells[4] == "yes"});
  }
  return rows;
}

ToolResult Replay(const std::string& evidence) {
  return RunOn(
      absl::StrCat("/usr/bin/python3 -B '",
                   SourcePath("client/evidence/replay.py").string(), "'"),
      evidence);
}

ToolResult PicoSat(const std::string& evidence) {
  return RunOn("picosat -n", evidence);
}

absl::Status CheckEvidence(const std::string& evidence) {
  constexpr int kUnsatisfiable = 20;
  if (const ToolResult replay = Replay(evidence); replay.exit_code != 0)
    return absl::InternalError("the replay says: " + replay.output);
  if (const ToolResult sat = PicoSat(evidence); sat.exit_code != kUnsatisfiable)
    return absl::InternalError("PicoSAT says: " + sat.output);
  return absl::OkStatus();
}

}  // namespace ringsynth::search::general
