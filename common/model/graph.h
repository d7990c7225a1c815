// Where the robots move, if that is no ring: neighbours and symmetries.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "absl/types/span.h"
#include "common/model/move.h"
#include "common/model/patch.h"
#include "common/model/ring.h"

namespace ringsynth {

inline constexpr int kMaxLatticeNodes = 1'000'000;
// These are for a graph that is given by its edges.
inline constexpr int kMaxListedNodes = 128;
inline constexpr int kMaxDegree = 64;
inline constexpr int kMaxSymmetries = 50'000;
inline constexpr int kMaxNodeNameBytes = 32;

// Nodes count from 0. A robot leaves a node by a port. A lattice, which is a
// line, a grid or a torus, has the ports north, east, south and west at every
// node. Any other graph has a port for each neighbour, in ascending order.
//
// The default stands for the ring of the problem, whose size is not kept here.
// It is cheap to copy.
class Graph {
 public:
  enum class Kind : uint8_t { kRing, kLine, kGrid, kTorus, kListed };
  using Edge = std::pair<std::string, std::string>;
  // A symmetry, by its number. 0 is the identity.
  using Frame = int32_t;
  using Frames = absl::InlinedVector<Frame, kTurns>;

  static constexpr int kWall = -1;

  Graph() = default;
  static absl::StatusOr<Graph> Lattice(Kind kind, int64_t rows,
                                       int64_t columns);
  // Its nodes are those of the edges and `more_nodes`, in order of name. Fails
  // unless it is connected, has no loop and is within the limits. `name` is as
  // in "star:5", or empty to call it by its edges.
  static absl::StatusOr<Graph> OfEdges(
      absl::Span<const Edge> edges,
      absl::Span<const std::string> more_nodes = {},
      absl::string_view name = "");

  Kind kind() const { return kind_; }
  bool is_ring() const { return kind_ == Kind::kRing; }
  bool is_lattice() const { return !is_ring() && kind_ != Kind::kListed; }
  // What short-sighted robots see here.
  Patch patch(int visibility) const {
    return {kind_ == Kind::kGrid || kind_ == Kind::kTorus, visibility};
  }
  // A listed graph has one row.
  int rows() const { return rows_; }
  int columns() const { return columns_; }
  int nodes() const { return rows_ * columns_; }

  // As --graph takes it: "grid:3x4" or "edges:0-1,1-2".
  std::string Name() const;
  // Brief: its name, or "a graph of 5 nodes".
  std::string Describe() const;
  // "grid3x4": safe in file names, headers and logs.
  std::string Tag() const;

  std::string NodeName(int node) const;
  // Case does not count. A lattice also takes "ROW.COLUMN".
  absl::StatusOr<int> NodeNamed(absl::string_view name) const;

  int Ports(int node) const;
  // May be kWall.
  int Neighbour(int node, int port) const;
  // The two must be neighbours, or the same.
  Move MoveBetween(int from, int to) const;
  int Distance(int a, int b) const;
  // In a lattice: the node that far from another, or kWall.
  int At(int node, Offset offset) const;

  // On any topology: where a robot gets by the Direction() of a move.
  int After(Ring ring, int node, int direction) const {
    return direction < kFirstPortDirection
               ? ring.Wrap(node + direction)
               : Neighbour(node, direction - kFirstPortDirection);
  }

  // The symmetries that take `node` to the least node that any does. With
  // chirality, mirrors are no symmetries.
  Frames FramesAt(int node, bool chirality) const;
  int Map(Frame frame, int node) const;
  int MapPort(Frame frame, int node, int port) const;
  // How many it keeps in memory. A lattice computes its own.
  int listed_symmetries() const;

  // By size first.
  friend std::strong_ordering operator<=>(const Graph& a, const Graph& b);
  friend bool operator==(const Graph& a, const Graph& b) {
    return a.kind_ == b.kind_ && (a.is_ring() || std::is_eq(a <=> b));
  }

 private:
  struct Listed;

  Kind kind_ = Kind::kRing;
  int rows_ = 0;
  int columns_ = 0;
  std::shared_ptr<const Listed> listed_;
};

// "ring", "line", "grid", "torus" or "graph".
absl::string_view Name(Graph::Kind kind);

}  // namespace ringsynth
