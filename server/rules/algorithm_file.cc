#include "server/rules/algorithm_file.h"

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/graph_text.h"
#include "server/rules/claim.h"
#include "server/rules/graph_lines.h"
#include "server/rules/other_sensor.h"
#include "server/rules/parser.h"

namespace ringsynth::rules {
namespace {

// The first line that is neither blank nor a comment.
absl::string_view FirstStatement(absl::string_view text) {
  for (text = Trimmed(text);
       absl::StartsWith(text, "#") || absl::StartsWith(text, "//");) {
    text = Trimmed(absl::ClippedSubstr(text, text.find('\n')));
  }
  return text.substr(0, text.find('\n'));
}

// Empty for a rule file.
std::optional<TableFormat> FormatOf(const Source& source) {
  const absl::string_view first = FirstStatement(source.text());
  const auto named = [&](absl::string_view extension) {
    return absl::EndsWithIgnoreCase(source.name(), extension);
  };
  if (absl::StartsWith(first, "{")) return TableFormat::kJsonl;
  if (HasCsvHeader(source)) return TableFormat::kCsv;
  if (absl::StartsWithIgnoreCase(first, "robots")) return std::nullopt;
  if (named(".csv") || named(".tsv")) return TableFormat::kCsv;
  if (named(".jsonl") || named(".json") || absl::StartsWith(first, "[")) {
    return TableFormat::kJsonl;
  }
  return std::nullopt;
}

absl::Status ForOtherRobots(absl::string_view name, int stated, int asked) {
  return BadInput(name, " is for ", Counted(stated, "robot"),
                  ", but robots (k) is ", asked);
}

bool HasGraphLine(const Source& source) {
  for (const absl::string_view line : absl::StrSplit(source.text(), '\n')) {
    if (After("graph", Trimmed(line.substr(0, line.find('#'))))) return true;
  }
  return false;
}

absl::Status ForRings(absl::string_view name, const Graph& graph) {
  return BadInput(
      name, " is for rings, not for ", graph.Describe(),
      "; a file is read for rings unless it has a line such as \"graph ",
      graph.is_lattice() ? std::string(Name(graph.kind())) : graph.Name(),
      "\"");
}

// A file that leaves k open may still have starts for only one.
int RobotsOf(const RuleSet::Header& header) {
  if (header.robots == 0 && !header.formations.empty()) {
    const auto robots = [](const Formation& line) {
      return line.lights.size();
    };
    const auto [fewest, most] =
        std::ranges::minmax_element(header.formations, {}, robots);
    return robots(*fewest) == robots(*most) ? static_cast<int>(robots(*most))
                                            : 0;
  }
  if (header.robots != 0 || header.starts.empty()) return header.robots;
  const auto size = [](const ClassPattern& line) {
    return line.shape.pattern.size();
  };
  const auto [fewest, most] =
      std::ranges::minmax_element(header.starts, {}, size);
  return size(*fewest) == size(*most) ? static_cast<int>(size(*most)) : 0;
}

}  // namespace

absl::Status CheckFileSize(int64_t bytes) {
  if (bytes <= kMaxFileBytes) return absl::OkStatus();
  return BadInput("the file is larger than the limit of ",
                  FormatBytes(kMaxFileBytes));
}

absl::Status CheckAlgorithmRobots(Ring ring) {
  if (ring.robots <= kMaxAlgorithmRobots) return absl::OkStatus();
  return OverLimit("robots (k) is ", ring.robots,
                   "; the limit for verification is ", kMaxAlgorithmRobots);
}

absl::StatusOr<AlgorithmFile> AlgorithmFile::Read(absl::string_view name,
                                                  std::string bytes,
                                                  const Setting& setting,
                                                  const Limits& limits) {
  RETURN_IF_ERROR(CheckAlgorithmRobots({setting.robots, setting.nodes}));
  RETURN_IF_ERROR(CheckFileSize(std::ssize(bytes)));
  ASSIGN_OR_RETURN(Source source, Source::Decode(name, std::move(bytes)));
  AlgorithmFile file;
  if (const std::optional<TableFormat> format = FormatOf(source)) {
    ASSIGN_OR_RETURN(const Table::Heading heading,
                     Table::ReadHeading(source, *format));
    file.written_for_ = heading.model.value_or(
        heading.by_view ? setting.model.Over({}) : Model());
    if (heading.model || !heading.by_view) file.graphs_ = heading.graphs;
    if (heading.made_for && heading.by_view)
      file.claim_ = std::make_shared<const RuleSet>(*heading.made_for);
    file.claims_its_rows_ = heading.made_for && !heading.by_view;
    if (heading.by_view && heading.robots != 0 && setting.robots != 0 &&
        heading.robots != setting.robots) {
      return ForOtherRobots(source.name(), heading.robots, setting.robots);
    }
    RETURN_IF_ERROR(file.Settle(source.name(), heading.robots, setting));
    ASSIGN_OR_RETURN(Table table,
                     Table::Read(source, *format, {file.robots_, setting.nodes},
                                 limits, file.written_for_));
    file.table_ = std::make_shared<const Table>(std::move(table));
    return file;
  }
  // Its pictures would be faults in a file for rings.
  if (const Graph graph = setting.model.Over({}).graph;
      !graph.is_ring() && !HasGraphLine(source))
    return ForRings(source.name(), graph);
  ASSIGN_OR_RETURN(RuleSet set, ParseRules(std::move(source)));
  const RuleSet::Header& header = set.header;
  if (header.robots != 0 && setting.robots != 0 &&
      header.robots != setting.robots) {
    return ForOtherRobots(set.source->name(), header.robots, setting.robots);
  }
  file.written_for_ = header.model;
  file.graphs_ = header.graphs;
  RETURN_IF_ERROR(file.Settle(set.source->name(), RobotsOf(header), setting));
  file.claim_ = file.rules_ = std::make_shared<const RuleSet>(std::move(set));
  file.matcher_ = std::make_shared<const Matcher>(*file.rules_);
  return file;
}

absl::Status AlgorithmFile::CheckSyntax(absl::string_view name,
                                        std::string bytes) {
  ASSIGN_OR_RETURN(Source source, Source::Decode(name, std::move(bytes)));
  const std::optional<TableFormat> format = FormatOf(source);
  return format ? Table::ReadHeading(source, *format).status()
                : ParseRules(std::move(source)).status();
}

absl::Status AlgorithmFile::Settle(absl::string_view name, int stated_robots,
                                   const Setting& setting) {
  robots_ = setting.robots != 0 ? setting.robots : stated_robots;
  if (robots_ == 0)
    return BadInput(
        name, " does not say how many robots there are; give them, as in -k 3");
  RETURN_IF_ERROR(CheckAlgorithmRobots({robots_, setting.nodes}));
  name_ = std::string(name);
  model_ = setting.model.Over(written_for_);
  written_for_.graph = model_.graph;
  RETURN_IF_ERROR(CheckRunsOn(model_.graph));
  RETURN_IF_ERROR(model_.Check(robots_));
  return In(name, CheckCanRun(written_for_, model_));
}

std::shared_ptr<const Algorithm> AlgorithmFile::On(Ring ring) const {
  std::shared_ptr<const Algorithm> written = table_;
  if (rules_)
    written = std::make_shared<RuleAlgorithm>(*rules_, ring, matcher_);
  if (written_for_.sensor == model_.sensor) return written;
  return std::make_shared<OtherSensor>(std::move(written), ring, written_for_,
                                       model_);
}

absl::Status AlgorithmFile::CheckRunsOn(const Graph& graph) const {
  const GraphClaim claim =
      graphs_.value_or(GraphClaim{model_.graph.kind(), {model_.graph}});
  const Patch patch = RuleSet::Header{.graphs = {claim.kind}}.patch();
  const bool for_rings = claim.kind == Graph::Kind::kRing;
  // JSON is read in lower case.
  const auto is_it = [&](const Graph& own) {
    return absl::EqualsIgnoreCase(own.Name(), graph.Name());
  };
  const bool exactly = !for_rings && !claim.listed.empty() &&
                       (!written_for_.sensor.short_sighted() ||
                        claim.kind == Graph::Kind::kListed);
  if (for_rings ? graph.is_ring()
      : exactly
          ? graph == model_.graph && std::ranges::any_of(claim.listed, is_it)
          : graph.is_lattice() && graph.patch(1).in_plane == patch.in_plane) {
    return absl::OkStatus();
  }
  if (exactly && !graphs_) {
    return BadInput(
        name_,
        " is for robots that see the whole graph, so it is for one graph");
  }
  if (for_rings) return ForRings(name_, graph);
  return BadInput(
      name_, " is for ",
      exactly                             ? DescribeGraphs(claim.listed)
      : claim.kind == Graph::Kind::kTorus ? "tori"
      : patch.in_plane                    ? "grids"
                                          : "lines",
      ", not for ",
      graph.is_ring() ? "a ring; give --graph"
      : exactly && !graph.is_lattice()
          ? "this graph, whose edges or names differ from those in the file"
          : graph.Describe());
}

bool AlgorithmFile::ClaimsRing(Ring ring, const Graph& graph) const {
  // Only a table for short sight in a lattice runs where it was not read for.
  return !claim_ ||
         (!rules_ && (graph.is_ring() || !model_.sensor.short_sighted())) ||
         rules::ClaimsRing(*claim_, ring, graph);
}

bool AlgorithmFile::Claims(const Configuration& start, const Graph& graph,
                           const std::vector<Colour>& lights) const {
  if (!claim_) return table_->Claims(start);
  if (!ClaimsRing(start.ring(), graph)) return false;
  return model_.in_paper()
             ? ClaimsStart(*claim_, ConfigClass::Of(start))
             : ClaimsStart(*claim_, start.ring(),
                           Placement::Of(start.ring(), graph, start.Positions(),
                                         lights));
}

}  // namespace ringsynth::rules
