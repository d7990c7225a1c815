#include "server/rpc/arena_graph_handlers.h"

#include "common/base/status.h"
#include "common/wire/wire.h"
#include "server/explain/arena.h"
#include "server/explain/fleet.h"

namespace ringsynth::handlers {
namespace {

// Gaps and edges.
constexpr int kItemsInAnArenaChunk = 1 << 15;

void FillVertex(const explain::Arena::Vertex& vertex,
                v1::ArenaVertex& message) {
  message.set_id(vertex.id);
  for (const int gap : vertex.rep.Gaps()) message.add_gaps(gap);
  if (vertex.decision != nullptr) {
    const explain::Fleet fleet(vertex.rep.ring(), vertex.rep.Positions());
    for (const Move move : fleet.MovesOf(*vertex.decision))
      message.add_moves(ToWire(move));
  }
  for (const auto [to, cost] : vertex.edges) {
    v1::ArenaVertex::Edge& edge = *message.add_edges();
    edge.set_to(to);
    edge.set_cost(cost);
  }
}

absl::Status WriteArena(const explain::Arena& graph,
                        Writer<v1::ExportArenaResponse> write) {
  v1::ExportArenaResponse chunk;
  chunk.set_classes(graph.classes());
  chunk.set_decisions(graph.vertices() - graph.classes());
  size_t items = 0;
  const bool whole = graph.ForEachVertex([&](const auto& vertex) {
    FillVertex(vertex, *chunk.add_vertices());
    items += vertex.rep.ring().robots + vertex.edges.size();
    if (items < kItemsInAnArenaChunk && vertex.id + 1 < graph.vertices()) {
      return true;
    }
    const bool written = write(chunk);
    chunk.clear_vertices();
    items = 0;
    return written;
  });
  return whole ? absl::OkStatus() : absl::CancelledError("cancelled");
}

}  // namespace

absl::Status ExportArena(Backend& backend, const Call& call,
                         const v1::ExportArenaRequest& request,
                         Writer<v1::ExportArenaResponse> write) {
  ASSIGN_OR_RETURN(const Problem problem, FromWire(request.problem()));
  RETURN_IF_ERROR(RequirePapersModel(problem.model, "the game of two players"));
  if (problem.any_start)
    return BadInput("an arena is the game itself, and takes no starts");
  const Engine engine = EngineOf(problem);
  if (engine == Engine::kTableFree || engine == Engine::kGeneral)
    return BadInput("an arena is the game itself, and takes no method");
  if (engine != Engine::kGame) {
    return BadInput(
        "scheduler is async; only fsync and ssync are a game of two players");
  }
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  return backend.RunJob(call, [&]() -> absl::Status {
    ASSIGN_OR_RETURN(const auto graph, explain::Arena::Of(problem, call.stop));
    return WriteArena(graph, write);
  });
}

}  // namespace ringsynth::handlers
