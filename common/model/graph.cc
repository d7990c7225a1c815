#include "common/model/graph.h"

#include <algorithm>
#include <map>
#include <mutex>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "common/base/digest.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/automorphisms.h"

namespace ringsynth {
namespace {

constexpr absl::string_view kByEdges = "edges:";
constexpr uint8_t kUnreachable = UINT8_MAX;

int Modulo(int number, int modulus) {
  const int rest = number % modulus;
  return rest < 0 ? rest + modulus : rest;
}

// Numbers come first and by value, so that nodes 0 to n - 1 keep theirs.
struct ByNodeName {
  static auto Key(const std::string& name) {
    const bool number = std::ranges::all_of(name, absl::ascii_isdigit);
    return std::tuple(!number, number ? name.size() : 0,
                      absl::AsciiStrToLower(name));
  }
  bool operator()(const std::string& a, const std::string& b) const {
    return Key(a) < Key(b);
  }
};

absl::Status CheckNodeName(const std::string& name) {
  const auto fits = [](unsigned char c) {
    return absl::ascii_isalnum(c) || c == '_' || c == '.' || c >= 0x80;
  };
  if (!name.empty() && name.size() <= kMaxNodeNameBytes &&
      std::ranges::all_of(name, fits) && Printable(name) == name &&
      !absl::StrContains(name, "∅")) {
    return absl::OkStatus();
  }
  return BadInput(Quoted(name), " cannot name a node; a name has 1 to ",
                  kMaxNodeNameBytes, " letters, digits, _ and .");
}

absl::StatusOr<std::vector<std::string>> NodeNamesIn(
    absl::Span<const Graph::Edge> edges, absl::Span<const std::string> more) {
  std::set<std::string, ByNodeName> names;
  const auto add = [&](const std::string& name) -> absl::Status {
    RETURN_IF_ERROR(CheckNodeName(name));
    if (const std::string& known = *names.insert(name).first; known != name) {
      return BadInput("the names of the nodes ", Quoted(known), " and ",
                      Quoted(name), " differ only in case");
    }
    if (names.size() <= kMaxListedNodes) return absl::OkStatus();
    return OverLimit("the graph has more than the limit of ", kMaxListedNodes,
                     " nodes");
  };
  for (const auto& [from, to] : edges) {
    RETURN_IF_ERROR(add(from));
    RETURN_IF_ERROR(add(to));
    if (from == to) return BadInput("the graph has a loop at the node ", from);
  }
  for (const std::string& name : more) RETURN_IF_ERROR(add(name));
  if (edges.empty() && names.size() < 2)
    return BadInput("the graph is empty: it has no edge");
  return std::vector(names.begin(), names.end());
}

std::vector<uint8_t> DistancesFrom(const Adjacency& neighbours, int source) {
  std::vector<uint8_t> distances(neighbours.size(), kUnreachable);
  distances[source] = 0;
  std::vector<int> queue = {source};
  for (size_t head = 0; head < queue.size(); ++head) {
    for (const int next : neighbours[queue[head]]) {
      if (distances[next] != kUnreachable) continue;
      distances[next] = distances[queue[head]] + 1;
      queue.push_back(next);
    }
  }
  return distances;
}

}  // namespace

struct Graph::Listed {
  // Fills in all that follows from the neighbours.
  absl::Status Measure() {
    for (int node = 0; node < names.size(); ++node) {
      if (neighbours[node].size() > kMaxDegree) {
        return OverLimit("the node ", names[node],
                         " has more than the limit of ", kMaxDegree,
                         " neighbours");
      }
      distances.push_back(DistancesFrom(neighbours, node));
      if (distances[0][node] == kUnreachable) {
        return BadInput("the graph is disconnected: no path leads from ",
                        names[0], " to ", names[node]);
      }
    }
    ASSIGN_OR_RETURN(symmetries, Automorphisms(neighbours, kMaxSymmetries));
    for (int node = 0; node < names.size(); ++node) {
      const auto image = [&](const Permutation& of) { return of[node]; };
      const int least = image(*std::ranges::min_element(symmetries, {}, image));
      Frames& own = frames.emplace_back();
      for (Frame frame = 0; frame < symmetries.size(); ++frame) {
        if (image(symmetries[frame]) == least) own.push_back(frame);
      }
    }
    return absl::OkStatus();
  }

  std::string name;
  std::vector<std::string> names;
  Adjacency neighbours;
  std::vector<std::vector<uint8_t>> distances;
  std::vector<Permutation> symmetries;
  std::vector<Frames> frames;  // By node.
};

absl::StatusOr<Graph> Graph::Lattice(Kind kind, int64_t rows, int64_t columns) {
  if (rows * columns > kMaxLatticeNodes) {
    return OverLimit("the ", ringsynth::Name(kind),
                     " has more than the limit of ",
                     Counted(kMaxLatticeNodes, "node"));
  }
  if (kind == Kind::kTorus && std::min(rows, columns) < 3)
    return BadInput("a torus needs at least 3 rows and 3 columns");
  if (rows * columns < 2) return BadInput("the graph is empty: it has no edge");
  Graph graph;
  graph.kind_ = kind;
  graph.rows_ = static_cast<int>(rows);
  graph.columns_ = static_cast<int>(columns);
  return graph;
}

absl::StatusOr<Graph> Graph::OfEdges(absl::Span<const Edge> edges,
                                     absl::Span<const std::string> more_nodes,
                                     absl::string_view name) {
  Listed listed{std::string(name)};
  ASSIGN_OR_RETURN(listed.names, NodeNamesIn(edges, more_nodes));
  std::map<std::string, int> numbers;
  for (const std::string& node : listed.names)
    numbers.emplace(node, numbers.size());
  std::set<std::pair<int, int>> pairs;
  for (const auto& [from, to] : edges)
    pairs.insert(std::minmax(numbers[from], numbers[to]));
  listed.neighbours.resize(numbers.size());
  for (const auto& [from, to] : pairs) {
    listed.neighbours[from].push_back(to);
    listed.neighbours[to].push_back(from);
    if (!name.empty()) continue;
    absl::StrAppend(&listed.name, listed.name.empty() ? kByEdges : ",",
                    listed.names[from], "-", listed.names[to]);
  }

  // Every query names its graph anew, and must not wait for the symmetries.
  constexpr size_t kMostRemembered = 256;
  constexpr int kMostSymmetriesRemembered = 4 * kMaxSymmetries;
  static int symmetries = 0;
  static std::mutex mutex;
  static auto& recent = *new std::map<std::string, Graph>;
  {
    const std::scoped_lock lock(mutex);
    const auto found = recent.find(listed.name);
    if (found != recent.end() && found->second.nodes() == numbers.size())
      return found->second;
  }
  RETURN_IF_ERROR(listed.Measure());
  Graph graph;
  graph.kind_ = Kind::kListed;
  graph.rows_ = 1;
  graph.columns_ = static_cast<int>(numbers.size());
  graph.listed_ = std::make_shared<const Listed>(std::move(listed));
  const std::scoped_lock lock(mutex);
  symmetries += graph.listed_symmetries();
  if (recent.size() == kMostRemembered ||
      symmetries > kMostSymmetriesRemembered) {
    recent.clear();
    symmetries = graph.listed_symmetries();
  }
  return recent[graph.Name()] = graph;
}

std::string Graph::Name() const {
  if (listed_) return listed_->name;
  return absl::StrCat(ringsynth::Name(kind_), ":",
                      kind_ == Kind::kLine ? "" : absl::StrCat(rows_, "x"),
                      columns_);
}

std::string Graph::Describe() const {
  if (!listed_ || !absl::StartsWith(listed_->name, kByEdges)) return Name();
  return "a graph of " + Counted(nodes(), "node");
}

std::string Graph::Tag() const {
  std::string name = Name();
  if (absl::StartsWith(name, kByEdges)) return "edges" + Digest(name);
  std::erase(name, ':');
  return name;
}

std::string Graph::NodeName(int node) const {
  return listed_ ? listed_->names[node] : absl::StrCat(node);
}

absl::StatusOr<int> Graph::NodeNamed(absl::string_view name) const {
  if (listed_) {
    for (int node = 0; node < nodes(); ++node) {
      if (absl::EqualsIgnoreCase(name, listed_->names[node])) return node;
    }
    constexpr int kMostShown = 12;
    return BadInput(
        "the graph has no node ", Quoted(name), "; its nodes are ",
        absl::StrJoin(
            absl::MakeConstSpan(listed_->names).subspan(0, kMostShown), ", "),
        nodes() > kMostShown
            ? absl::StrCat(" and ", nodes() - kMostShown, " more")
            : "");
  }
  const size_t dot = name.find('.');
  if (dot == name.npos) {
    if (const auto node = ParseInteger(name, 0, nodes() - 1); node.ok())
      return static_cast<int>(*node);
  } else {
    const auto row = ParseInteger(name.substr(0, dot), 0, rows_ - 1);
    const auto column = ParseInteger(name.substr(dot + 1), 0, columns_ - 1);
    if (row.ok() && column.ok())
      return static_cast<int>(*row * columns_ + *column);
  }
  return BadInput(Name(), " has no node ", Quoted(name),
                  "; its nodes are 0 to ", nodes() - 1,
                  patch(1).in_plane
                      ? absl::StrCat(", row by row, or as ROW.COLUMN 0.0 to ",
                                     rows_ - 1, ".", columns_ - 1)
                      : "");
}

int Graph::Ports(int node) const {
  return listed_ ? static_cast<int>(listed_->neighbours[node].size())
                 : kQuarterTurns;
}

int Graph::Neighbour(int node, int port) const {
  return listed_ ? listed_->neighbours[node][port]
                 : At(node, Offset::Through(port));
}

Move Graph::MoveBetween(int from, int to) const {
  if (from == to) return Move::kStay;
  int port = 0;
  while (port < Ports(from) && Neighbour(from, port) != to) ++port;
  RINGSYNTH_CHECK(port < Ports(from));
  return MoveThrough(port);
}

int Graph::Distance(int a, int b) const {
  if (listed_) return listed_->distances[a][b];
  const auto along = [&](int from, int to, int length) {
    const int apart = std::abs(from - to);
    return kind_ == Kind::kTorus ? std::min(apart, length - apart) : apart;
  };
  return along(a / columns_, b / columns_, rows_) +
         along(a % columns_, b % columns_, columns_);
}

int Graph::At(int node, Offset offset) const {
  const int row = node / columns_ + offset.south;
  const int column = node % columns_ + offset.east;
  if (row >= 0 && row < rows_ && column >= 0 && column < columns_)
    return row * columns_ + column;
  if (kind_ != Kind::kTorus) return kWall;
  return Modulo(row, rows_) * columns_ + Modulo(column, columns_);
}

// A lattice's frame is a turn; on a torus, about the node that it takes to 0.
Graph::Frames Graph::FramesAt(int node, bool chirality) const {
  if (listed_) return listed_->frames[node];
  Frames frames;
  int least = nodes();
  for (const int turn : patch(1).Turns(chirality)) {
    if (turn % 2 != 0 && rows_ != columns_) continue;
    if (kind_ == Kind::kTorus) {
      frames.push_back(node * kTurns + turn);
      continue;
    }
    const int image = Map(turn, node);
    if (image < least) frames.clear();
    least = std::min(least, image);
    if (image == least) frames.push_back(turn);
  }
  return frames;
}

int Graph::listed_symmetries() const {
  return listed_ ? static_cast<int>(listed_->symmetries.size()) : 0;
}

int Graph::Map(Frame frame, int node) const {
  if (listed_) return listed_->symmetries[frame][node];
  const int row = node / columns_;
  const int column = node % columns_;
  if (kind_ == Kind::kTorus) {
    const int centre = frame / kTurns;
    return At(
        0, Offset{row - centre / columns_, column - centre % columns_}.Turned(
               frame % kTurns));
  }
  // In half edges, from the middle.
  const auto [south, east] =
      Offset{2 * row - rows_ + 1, 2 * column - columns_ + 1}.Turned(frame);
  return (south + rows_ - 1) / 2 * columns_ + (east + columns_ - 1) / 2;
}

int Graph::MapPort(Frame frame, int node, int port) const {
  if (!listed_) return TurnedPort(port, frame % kTurns);
  return PortOf(
      MoveBetween(Map(frame, node), Map(frame, Neighbour(node, port))));
}

std::strong_ordering operator<=>(const Graph& a, const Graph& b) {
  const auto order = std::tuple(a.nodes(), a.kind_, a.rows_) <=>
                     std::tuple(b.nodes(), b.kind_, b.rows_);
  if (order != 0 || a.listed_ == b.listed_) return order;
  return a.listed_->name <=> b.listed_->name;
}

absl::string_view Name(Graph::Kind kind) {
  constexpr absl::string_view kNames[] = {"ring", "line", "grid", "torus",
                                          "graph"};
  return kNames[static_cast<int>(kind)];
}

}  // namespace ringsynth
