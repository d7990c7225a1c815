#include "server/check/promela_graphs.h"

#include "absl/strings/substitute.h"
#include "common/base/status.h"
#include "server/check/promela_algorithm.h"

namespace ringsynth::check::promela {
namespace {

constexpr absl::string_view kLattice = R"(
/* Nodes count row by row. The ports are north, east, south and west. */
#define ROWS $0
#define COLUMNS $1
#define WRAPS $2
#define PORTS 4
#define cosine(quarters) (((quarters) == 0) - ((quarters) == 2))
#define sine(quarters) (((quarters) == 1) - ((quarters) == 3))
#define within(value, size) (WRAPS || (0 <= (value) && (value) < size))
#define wrapped(value, size) (((value) % size + size) % size)
/* A node, or -1 for a wall. */
#define cell(row, column) (within(row, ROWS) && within(column, COLUMNS) -> \
  wrapped(row, ROWS) * COLUMNS + wrapped(column, COLUMNS) : -1)
#define beside(from, down, right) cell(from / COLUMNS + (down), from % COLUMNS + (right))
#define neighbour(from, port) beside(from, -cosine(port), sine(port))
)";

constexpr absl::string_view kListed = R"(
/* A node a line: its number, and the neighbour at each of its ports. */
#define PORTS $0
$1#define neighbour(from, port) neighbours(from * (PORTS + 1) + 1 + port)
)";

constexpr absl::string_view kStateOnGraph = R"(
#define STAY 0
#define UNCLEAR 4              /* the algorithm is at fault: an assertion fails */
#define BY(port) (8 << (port)) /* any other move is a set of these */
#define TO(goal) (-1 - (goal)) /* once the adversary has picked one */

$0 node[K];
byte light[K];
int pending[K];  /* the move decided at the last look */
byte chosen[K];  /* and the light */
bool crashed[K];
bool struck;     /* a collision or a swap has ended an exclusive run */
$0 target;     /* the node that the adversary tries to keep unvisited */

/* Scratch space within one step. A robot has no compass, so it reads what it sees
   in several ways, each as a list of places. A wall counts as one more colour. */
#define WAYS $1
#define WALL COLOURS
#define READING (PLACES * (COLOURS + 1))
hidden int way, places, crowds[WAYS * READING];
hidden int own, said, move, shine, i, j, c, at, tally;

#define crowd(p, colour) crowds[way * READING + (p) * (COLOURS + 1) + (colour)]
#define destination(r) (pending[r] == STAY -> node[r] : TO(pending[r]))

inline pick(value, last) {
  value = 0;
  do
  :: value < last -> value++
  :: break
  od
}

/* Adds the node `at` to the reading. */
inline count(most) {
  for (c : 0 .. COLOURS - 1) {
    tally = 0;
    for (j : 0 .. K - 1) { tally = tally + (light[j] == c && node[j] == at) }
    crowd(places, c) = (tally < most -> tally : most)
  }
  crowd(places, WALL) = (at == -1);
  places++
}
)";

constexpr absl::string_view kWholeGraph = R"(
/* The places are the nodes. */
#define true_port(port) (port)
#define whereabouts(me) node[me]
inline observe(me) {
  places = 0;
  for (at : 0 .. N - 1) { count((at == node[me] -> COUNTS_HERE : COUNTS_THERE)) }
}
)";

constexpr absl::string_view kPatch = R"(
/* The places are the cells in sight, row by row. From way 4 on they are mirrored,
   and each way turns them further clockwise. A line is only turned by half. */
#define IN_PLANE $0
#define OPAQUE $1
#define angle (IN_PLANE -> way % 4 : 2 * way)
#define hand (way < 4 -> 1 : -1)
#define true_port(port) ((4 + hand * (port) + angle) % 4)
#define whereabouts(me) 0
#define size_of(value) (value < 0 -> -value : value)
#define HIDDEN (-2) /* no robot and no wall is there */
hidden int ahead, across, south, east, far, near;
inline observe(me) {
  places = 0;
  for (i : 0 .. (2 * VISIBILITY * IN_PLANE + 1) * (2 * VISIBILITY + 1) - 1) {
    ahead = i / (2 * VISIBILITY + 1) - VISIBILITY * IN_PLANE;
    across = hand * (i % (2 * VISIBILITY + 1) - VISIBILITY);
    south = cosine(angle) * ahead + sine(angle) * across;
    east = cosine(angle) * across - sine(angle) * ahead;
    far = size_of(south) + size_of(east);
    if
    :: far > VISIBILITY
    :: else ->
       at = beside(node[me], south, east);
       for (near : 1 .. OPAQUE * far - 1) {
         c = beside(node[me], south * near / far, east * near / far);
         for (j : 0 .. K - 1) { at = (south * near % far == 0 && node[j] == c -> HIDDEN : at) }
       }
       count((far == 0 -> COUNTS_HERE : COUNTS_THERE))
    fi
  }
}
)";

absl::StatusOr<std::string> NeighboursText(const Graph& graph) {
  if (graph.is_lattice()) {
    return absl::Substitute(kLattice, graph.rows(), graph.columns(),
                            graph.kind() == Graph::Kind::kTorus);
  }
  int ports = 0;
  for (int node = 0; node < graph.nodes(); ++node)
    ports = std::max(ports, graph.Ports(node));
  if (ports > kMaxPorts) {
    return OverLimit("a node has ", ports,
                     " neighbours; the limit for Promela is ", kMaxPorts);
  }
  NumberTable table("neighbours", ports + 1);
  for (int node = 0; node < graph.nodes(); ++node) {
    std::vector<int> row(ports + 1, node);
    for (int port = 0; port < graph.Ports(node); ++port)
      row[port + 1] = graph.Neighbour(node, port);
    RETURN_IF_ERROR(table.Add(std::move(row)));
  }
  return absl::Substitute(kListed, ports, table.Text());
}

}  // namespace

absl::StatusOr<std::string> RobotsOnGraph(const Model& model) {
  ASSIGN_OR_RETURN(const std::string neighbours, NeighboursText(model.graph));
  const Sensor& sensor = model.sensor;
  const bool in_plane = model.patch().in_plane;
  const int ways = !sensor.short_sighted() ? 1
                   : !in_plane             ? 2
                   : sensor.chirality      ? 4
                                           : 8;
  return absl::StrCat(
      neighbours,
      absl::Substitute(kStateOnGraph,
                       model.graph.nodes() <= 256 ? "byte" : "int", ways),
      sensor.short_sighted() ? absl::Substitute(kPatch, in_plane, sensor.opaque)
                             : std::string(kWholeGraph));
}

absl::string_view DirectOnGraph() {
  return R"(/* It passes over the first of the ports until it takes one. */
inline direct(me) {
  do
  :: pending[me] > 0 && (pending[me] & (pending[me] - 1)) != 0 ->
     pending[me] = pending[me] & (pending[me] - 1)
  :: d_step {
       pending[me] > 0 ->
       for (c : 0 .. PORTS - 1) { at = ((pending[me] & -pending[me]) == BY(c) -> c : at) }
       pending[me] = TO(neighbour(node[me], at))
     }
  :: else -> break
  od;
  skip
}
)";
}

std::string RulesOnGraph(absl::string_view tries) {
  return absl::Substitute(R"(
/* The first rule that matches in one of the readings decides. It must not lead
   into a wall, and the readings that it matches must agree on where it leads. */
#define NORTH 1
#define EAST 2
#define SOUTH 3
#define WEST 4
#define EITHER 5
#define KEEP 8
#define says(number, step, colour) ((number) * 128 + (step) * 16 + (colour))
#define NO_RULE says(9999, STAY, KEEP)
#define try(rule, ruling) said = (said == NO_RULE && rule -> ruling : said)
hidden int earliest[WAYS], best, arrow, alike, same, walled;

inline settle(me) {
  best = 0;
  for (way : 1 .. WAYS - 1) { best = (earliest[way] < earliest[best] -> way : best) }
  said = earliest[best];
  shine = (said % 16 == KEEP -> own : said % 16);
  arrow = said / 16 % 8;
  move = STAY;
  alike = STAY;
  walled = false;
  for (way : 0 .. WAYS - 1) {
    if
    :: arrow != STAY && earliest[way] == said ->
       at = true_port((arrow == EITHER -> EAST : arrow) - NORTH);
       same = true;
       for (i : 0 .. READING - 1) {
         same = same && crowds[way * READING + i] == crowds[best * READING + i]
       }
       move = move | BY(at);
       alike = alike | (same -> BY(at) : 0);
       walled = walled || neighbour(node[me], at) == -1
    :: else
    fi
  }
  move = (walled || move != alike || (arrow == EITHER && (move & (move - 1)) == 0) -> UNCLEAR : move)
}

#define decide \
  for (way : 0 .. WAYS - 1) { \
    observe(me); \
    said = NO_RULE; \
$0    earliest[way] = said \
  }; \
  settle(me)
)",
                          tries);
}

std::string TableOnGraph(absl::string_view search) {
  return absl::StrCat(R"(
hidden int sought[KEY], low, high, moves, colour_chosen;
inline look_up(me) {
  observe(me);
  for (i : 0 .. KEY - 1) { sought[i] = 0 }
  sought[0] = whereabouts(me) * COLOURS + own;
  j = 1;
  for (i : 0 .. READING - 1) {
    if
    :: crowds[way * READING + i] > 0 -> sought[j] = i * K + crowds[way * READING + i]; j++
    :: else
    fi
  }
)",
                      search, R"(
/* The adversary may pick any reading that the table has. */
inline look_up_all(me) {
  moves = STAY;
  colour_chosen = own;
  for (way : 0 .. WAYS - 1) {
    look_up(me);
    for (i : 0 .. PORTS - 1) { moves = moves | ((move & BY(i)) != 0 -> BY(true_port(i)) : 0) }
    moves = (move == UNCLEAR -> UNCLEAR : moves);
    colour_chosen = (shine == own -> colour_chosen : shine)
  }
  move = moves;
  shine = colour_chosen
}
#define decide look_up_all(me)
)");
}

}  // namespace ringsynth::check::promela
