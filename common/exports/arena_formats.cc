#include "common/exports/arena_formats.h"

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/messages/problem_text.h"
#include "common/ring/names.h"
#include "common/ring/tuple.h"
#include "common/wire/wire.h"

namespace ringsynth::exports {
namespace {

struct ArenaFormat {
  std::string (*head)(const Problem& problem, int64_t classes,
                      int64_t decisions);
  // `moves` is empty for a class.
  std::string (*vertex)(const v1::ArenaVertex& vertex, absl::string_view moves);
  absl::string_view tail;
};

std::string VertexName(const v1::ArenaVertex& vertex, absl::string_view moves) {
  return absl::StrCat(FormatTuple(vertex.gaps()), moves.empty() ? "" : " ",
                      moves);
}

// PGSolver 4 takes the number as a count; older readers take it as a bound on
// the ids, which a count is too.
std::string PgSolverHead(const Problem&, int64_t classes, int64_t decisions) {
  return absl::StrCat("parity ", classes + decisions, ";\n");
}

// Reachability as parity: the target alone is even, and a play stays there.
std::string PgSolverVertex(const v1::ArenaVertex& vertex,
                           absl::string_view moves) {
  const bool target = vertex.id() == 0;
  std::vector<int64_t> successors;
  for (const auto& edge : vertex.edges()) {
    successors.push_back(target ? 0 : edge.to());
  }
  successors.erase(std::unique(successors.begin(), successors.end()),
                   successors.end());
  return absl::StrFormat("%d %d %d %s \"%s\";\n", vertex.id(), target ? 2 : 1,
                         moves.empty() ? 0 : 1, absl::StrJoin(successors, ","),
                         VertexName(vertex, moves));
}

std::string DotHead(const Problem& problem, int64_t, int64_t) {
  return absl::StrCat("digraph \"", problem.Key(), "\" {\n", "  rankdir=LR;\n");
}

std::string DotVertex(const v1::ArenaVertex& vertex, absl::string_view moves) {
  const bool is_class = moves.empty();
  std::string text = absl::StrFormat(
      "  %d [label=\"%s\", shape=%s%s];\n", vertex.id(),
      is_class ? FormatTuple(vertex.gaps()) : moves,
      is_class ? "ellipse" : "box", vertex.id() == 0 ? ", peripheries=2" : "");
  for (const auto& edge : vertex.edges()) {
    absl::StrAppend(&text, "  ", vertex.id(), " -> ", edge.to(),
                    is_class ? "" : absl::StrCat(" [label=", edge.cost(), "]"),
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
std::string TigaVertex(const v1::ArenaVertex& vertex, absl::string_view moves) {
  std::string text = absl::StrFormat("%s\n  // v%d: %s", vertex.id() ? "," : "",
                                     vertex.id(), VertexName(vertex, moves));
  for (int i = 0; i < vertex.edges_size(); ++i) {
    const int64_t to = vertex.edges(i).to();
    if (i > 0 && to == vertex.edges(i - 1).to()) continue;
    absl::StrAppendFormat(&text, "%s\n  v%d %s v%d { }", i > 0 ? "," : "",
                          vertex.id(), moves.empty() || i == 0 ? "->" : "-u->",
                          to);
  }
  return text;
}

absl::StatusOr<std::string> MoveWords(const v1::ArenaVertex& vertex) {
  std::string words;
  for (int i = 0; i < vertex.moves_size(); ++i) {
    ASSIGN_OR_RETURN(const Move move, FromWire(vertex.moves(i)));
    absl::StrAppend(&words, i > 0 ? " " : "", Name(move));
  }
  return words;
}

absl::Status ExportArena(const Job& job, const ArenaFormat& format) {
  v1::ExportArenaRequest request;
  *request.mutable_problem() = job.problem;
  const auto print = [&](const v1::ExportArenaResponse& chunk) -> absl::Status {
    std::string text;
    for (const v1::ArenaVertex& vertex : chunk.vertices()) {
      if (vertex.id() == 0) {
        ASSIGN_OR_RETURN(const Problem problem, FromWire(job.problem));
        text = format.head(problem, chunk.classes(), chunk.decisions());
      }
      ASSIGN_OR_RETURN(const std::string moves, MoveWords(vertex));
      text += format.vertex(vertex, moves);
    }
    return job.write(text);
  };
  RETURN_IF_ERROR(job.source.ExportArena(request, print));
  return job.write(std::string(format.tail));
}

}  // namespace

absl::Status ExportPgSolver(const Job& job) {
  return ExportArena(job, {PgSolverHead, PgSolverVertex, ""});
}

absl::Status ExportDot(const Job& job) {
  return ExportArena(job, {DotHead, DotVertex, "}\n"});
}

absl::Status ExportTiga(const Job& job) {
  return ExportArena(job, {TigaHead, TigaVertex, ";\n}\nsystem Arena;\n"});
}

}  // namespace ringsynth::exports
