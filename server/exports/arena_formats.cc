// The arena in the formats of other solvers.
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/messages/problem_text.h"
#include "common/model/names.h"
#include "common/model/tuple.h"
#include "common/wire/wire.h"
#include "server/exports/exports.h"

namespace ringsynth::exports {
namespace {

using Vertex = explain::Arena::Vertex;

struct ArenaFormat {
  std::string (*head)(const Problem& problem, int64_t classes,
                      int64_t decisions);
  // `moves` is empty for a class.
  std::string (*vertex)(const Vertex& vertex, absl::string_view moves);
  absl::string_view tail;
};

std::string VertexName(const Vertex& vertex, absl::string_view moves) {
  return absl::StrCat(FormatTuple(vertex.rep.Gaps()), moves.empty() ? "" : " ",
                      moves);
}

// PGSolver 4 takes the number as a count; older readers take it as a bound on
// the ids, which a count is too.
std::string PgSolverHead(const Problem&, int64_t classes, int64_t decisions) {
  return absl::StrCat("parity ", classes + decisions, ";\n");
}

// Reachability as parity: the target alone is even, and a play stays there.
std::string PgSolverVertex(const Vertex& vertex, absl::string_view moves) {
  const bool target = vertex.id == 0;
  std::vector<int64_t> successors;
  successors.reserve(vertex.edges.size());
  for (const auto& edge : vertex.edges) {
    successors.push_back(target ? 0 : edge.to);
  }
  successors.erase(std::unique(successors.begin(), successors.end()),
                   successors.end());
  return absl::StrFormat("%d %d %d %s \"%s\";\n", vertex.id, target ? 2 : 1,
                         moves.empty() ? 0 : 1, absl::StrJoin(successors, ","),
                         VertexName(vertex, moves));
}

std::string DotHead(const Problem& problem, int64_t, int64_t) {
  return absl::StrCat("digraph \"", problem.Key(), "\" {\n", "  rankdir=LR;\n");
}

std::string DotVertex(const Vertex& vertex, absl::string_view moves) {
  const bool is_class = moves.empty();
  std::string text = absl::StrFormat(
      "  %d [label=\"%s\", shape=%s%s];\n", vertex.id,
      is_class ? FormatTuple(vertex.rep.Gaps()) : moves,
      is_class ? "ellipse" : "box", vertex.id == 0 ? ", peripheries=2" : "");
  for (const auto& edge : vertex.edges) {
    absl::StrAppend(&text, "  ", vertex.id, " -> ", edge.to,
                    is_class ? "" : absl::StrCat(" [label=", edge.cost, "]"),
                    ";\n");
  }
  return text;
}

std::string TigaHead(const Problem& problem, int64_t classes,
                     int64_t decisions) {
  std::string text = absl::StrFormat(
      R"(// %s. v0 to v%d are the classes, and v0 is gathered.
// Set init to a class, and check    control: A<> Arena.v0
process Arena() {
state
  v0)",
      Describe(ToWire(problem)), classes - 1);
  for (int64_t id = 1; id < classes + decisions; ++id) {
    absl::StrAppend(&text, id % 10 == 0 ? ",\n  v" : ", v", id);
  }
  return absl::StrCat(text, ";\ninit v", std::min<int64_t>(1, classes - 1),
                      ";\ntrans");
}

// Tiga's environment need never move, but may always move first. So one outcome
// of a decision is the controller's edge, which the others can pre-empt.
std::string TigaVertex(const Vertex& vertex, absl::string_view moves) {
  std::string text = absl::StrFormat("%s\n  // v%d: %s", vertex.id ? "," : "",
                                     vertex.id, VertexName(vertex, moves));
  for (int i = 0; i < vertex.edges.size(); ++i) {
    const int64_t to = vertex.edges[i].to;
    if (i > 0 && to == vertex.edges[i - 1].to) continue;
    absl::StrAppendFormat(&text, "%s\n  v%d %s v%d { }", i > 0 ? "," : "",
                          vertex.id, moves.empty() || i == 0 ? "->" : "-u->",
                          to);
  }
  return text;
}

}  // namespace

absl::Status WriteArena(const Job& job, const explain::Arena& arena,
                        Format format) {
  const ArenaFormat form =
      format == Format::kPgSolver
          ? ArenaFormat{PgSolverHead, PgSolverVertex, ""}
      : format == Format::kDot
          ? ArenaFormat{DotHead, DotVertex, "}\n"}
          : ArenaFormat{TigaHead, TigaVertex, ";\n}\nsystem Arena;\n"};
  absl::Status status = job.write(form.head(
      job.problem, arena.classes(), arena.vertices() - arena.classes()));
  arena.ForEachVertex([&](const Vertex& vertex) {
    const std::string moves =
        absl::StrJoin(vertex.Moves(), " ", [](std::string* text, Move move) {
          absl::StrAppend(text, Name(move));
        });
    if (status.ok()) status = job.write(form.vertex(vertex, moves));
    return status.ok();
  });
  return status.ok() ? job.write(form.tail) : status;
}

}  // namespace ringsynth::exports
