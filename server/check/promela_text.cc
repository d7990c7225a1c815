#include "server/check/promela_text.h"

#include "absl/strings/substitute.h"
#include "server/check/promela_graphs.h"

namespace ringsynth::check::promela {

absl::string_view Robots() {
  return R"(
#define STAY 0
#define FORWARD 1  /* to the next higher node */
#define BACKWARD 2
#define EITHER 3   /* the adversary picks the direction */
#define UNCLEAR 4  /* the algorithm is at fault: an assertion fails */

$0 node[K];
byte light[K];
byte pending[K], chosen[K];  /* the move and the light decided at the last look */
bool crashed[K];
bool struck;                 /* a collision or a swap has ended an exclusive run */
$0 target;                   /* the node that the adversary tries to keep unvisited */

/* Scratch space within one step. A robot reads the ring forward (way 0) and
   backward (way 1), as a list of places. */
hidden int way, places, offsets[2 * PLACES], gaps[2 * PLACES];
hidden int crowds[2 * PLACES * COLOURS];
hidden int own, said, move, shine, i, j, c, at, tally, nearest;

#define offset(p) offsets[way * PLACES + (p)]
#define gap(p) gaps[way * PLACES + (p)]
#define crowd(p, colour) crowds[(way * PLACES + (p)) * COLOURS + (colour)]
#define edges(from, to) (((1 - 2 * way) * (node[to] - node[from]) + N) % N)

#define destination(r) \
  ((node[r] + (pending[r] == FORWARD -> 1 : (pending[r] == BACKWARD -> N - 1 : 0))) % N)

inline pick(value, last) {
  value = 0;
  do
  :: value < last -> value++
  :: break
  od
}

/* Adds the node that is `at` edges ahead to the reading. */
inline count(me) {
  offset(places) = at;
  for (c : 0 .. COLOURS - 1) {
    tally = 0;
    for (j : 0 .. K - 1) {
      tally = tally + (light[j] == c && edges(me, j) == (at % N + N) % N)
    }
    j = (at == 0 -> COUNTS_HERE : COUNTS_THERE);
    crowd(places, c) = (tally < j -> tally : j)
  }
  places++
}
)";
}

std::string Sight(const Sensor& sensor) {
  constexpr absl::string_view kHide = R"(
  /* What lies behind another robot looks empty. */
  for (i : 0 .. 2 * VISIBILITY) {
    tally = 0;
    for (j : 0 .. 2 * VISIBILITY) {
      at = (i < j && j < VISIBILITY) || (VISIBILITY < j && j < i);
      for (c : 0 .. COLOURS - 1) { tally = tally + at * crowd(j, c) }
    }
    for (c : 0 .. COLOURS - 1) { crowd(i, c) = (tally > 0 -> 0 : crowd(i, c)) }
  })";
  if (sensor.short_sighted()) {
    return absl::Substitute(R"(
/* The places are the nodes in sight. */
inline observe(me) {
  places = 0;
  for (i : 0 .. 2 * VISIBILITY) { at = i - VISIBILITY; count(me) }$0
}
)",
                            sensor.opaque ? kHide : "");
  }
  return R"(
/* The places are the occupied nodes, from the robot's own. */
inline observe(me) {
  places = 0;
  at = 0;
  do
  :: at == N -> break
  :: else ->
     count(me);
     nearest = N;
     for (j : 0 .. K - 1) {
       nearest = (at < edges(me, j) && edges(me, j) < nearest -> edges(me, j) : nearest)
     }
     gap(places - 1) = nearest - at - 1;
     at = nearest
  od
}
)";
}

std::string Claim(const Model& model) {
  // $0 is what else the task notes.
  constexpr absl::string_view kHarmless = R"(inline note_swaps() { skip }
inline note_nodes() { $0 }
)";
  constexpr absl::string_view kExclusive = R"(inline note_swaps() {
  for (i : 1 .. K - 1) {
    for (j : 0 .. i - 1) {
      struck = struck || (destination(i) == node[j] && destination(j) == node[i])
    }
  }
  skip
}
inline note_nodes() {
  for (i : 1 .. K - 1) {
    for (j : 0 .. i - 1) { struck = struck || node[i] == node[j] }
  }
  $0
}
)";
  const bool exclusive = model.forbids_collisions();
  const std::string notes = absl::Substitute(
      exclusive ? kExclusive : kHarmless,
      model.task == Task::kExplore ? "visited = visited || on_target" : "skip");
  const absl::string_view unharmed = exclusive ? " && !struck" : "";
  switch (model.task) {
    case Task::kGather:
      return absl::Substitute(R"(
inline choose_target() { skip }
$0#define CLAIM ltl gathers { <> [] (together && still$1) }
)",
                              notes, unharmed);
    case Task::kExplore:
      return absl::Substitute(R"(
bool visited;
inline choose_target() { pick(target, N - 1) }
$0#define CLAIM ltl explores { <> [] (visited && still$1) }
)",
                              notes, unharmed);
    case Task::kPerpetual:
      return absl::Substitute(
          R"(
inline choose_target() { pick(target, N - 1) }
$0#define CLAIM ltl patrols { [] <> $1 }
)",
          notes, exclusive ? "(on_target && !struck)" : "on_target");
    case Task::kExclusivePerpetual:
      break;
  }
  return absl::Substitute(R"(
byte watched;  /* the robot that the adversary tries to keep off the target */
inline choose_target() { pick(target, N - 1); pick(watched, K - 1) }
$0#define CLAIM ltl patrols { [] <> (node[watched] == target && !struck) }
)",
                          notes);
}

std::string Turns(const Graph& graph) {
  constexpr absl::string_view kDirectOnRing = R"(inline direct(me) {
  if
  :: pending[me] == EITHER -> pending[me] = FORWARD
  :: pending[me] == EITHER -> pending[me] = BACKWARD
  :: else
  fi
}
)";
  return absl::Substitute(R"(
/* Nobody can tell when a stay is carried out, so it is never pending. */
#define busy(r) (pending[r] != STAY || chosen[r] != light[r])

/* A robot that has crashed still takes turns, in which it does nothing. */
#define look \
  if \
  :: crashed[me] || struck \
  :: else -> \
     own = light[me]; \
     decide; \
     assert(move != UNCLEAR); \
     pending[me] = move; \
     chosen[me] = shine \
  fi

$0
inline carry_out(me) {
  light[me] = chosen[me];
  node[me] = destination(me);
  pending[me] = STAY
}

inline alone(me) {
  direct(me);
  d_step { carry_out(me); note_nodes() }
}

inline all_at_once(me) {
  for (me : 0 .. K - 1) { direct(me) }
  me = 0;
  d_step { note_swaps(); for (me : 0 .. K - 1) { carry_out(me) }; note_nodes(); me = 0 }
}
)",
                          graph.is_ring() ? kDirectOnRing : DirectOnGraph());
}

namespace {

constexpr absl::string_view kFsync = R"(
proctype Rounds() {
  byte me;
  do
  :: d_step { for (me : 0 .. K - 1) { look }; me = 0 }
     atomic { all_at_once(me) }
  od
}
#define still idle
inline launch(r) { run Rounds() }
)";

constexpr absl::string_view kSsync = R"(
/* A robot joins the next round by looking. Then all who joined act at once. */
proctype Robot(byte me) {
  do
  :: d_step { !busy(me) -> look }
  od
}
proctype Rounds() {
  byte me;
  do
  :: atomic { !idle || !lit -> all_at_once(me) }
  od
}
#define still idle
inline launch(r) { for (r : 0 .. K - 1) { run Robot(r) }; run Rounds() }
)";

constexpr absl::string_view kAsync = R"(
proctype Robot(byte me) {
  do
  :: d_step { !busy(me) -> look }
  :: d_step { chosen[me] != light[me] -> light[me] = chosen[me] }
  :: atomic { chosen[me] == light[me] && pending[me] != STAY -> alone(me) }
  od
}
#define still idle
inline launch(r) { for (r : 0 .. K - 1) { run Robot(r) }; skip }
)";

constexpr absl::string_view kSequential = R"(
bool moved;  /* in the last turn */
proctype Robot(byte me) {
  do
  :: atomic { d_step { look; moved = pending[me] != STAY }; alone(me) }
  od
}
#define still (!moved)
inline launch(r) { for (r : 0 .. K - 1) { run Robot(r) }; skip }
)";

constexpr absl::string_view kRoundRobin = R"(
byte order[K];
proctype Turns() {
  byte turn, me;
  do
  :: d_step { me = order[turn]; turn = (turn + 1) % K; look }
     atomic { alone(me); me = 0 }
  od
}
#define still idle
/* Each robot in turn takes any place among those before it. */
inline launch(r) {
  byte place;
  for (r : 0 .. K - 1) { pick(place, r); order[r] = order[place]; order[place] = r }
  place = 0;
  run Turns()
}
)";

}  // namespace

absl::string_view Processes(Scheduler scheduler) {
  switch (scheduler) {
    case Scheduler::kFsync:
      return kFsync;
    case Scheduler::kSsync:
      return kSsync;
    case Scheduler::kAsync:
      return kAsync;
    case Scheduler::kSequential:
      return kSequential;
    case Scheduler::kRoundRobin:
      break;
  }
  return kRoundRobin;
}

absl::string_view Init() {
  return R"(
#if CRASHES > 0
proctype Crashes() {
  byte me, so_far;
  do
  :: atomic {
       so_far < CRASHES ->
       pick(me, K - 1);
       crashed[me] = true;
       pending[me] = STAY;
       chosen[me] = light[me];
       so_far++;
       me = 0
     }
  :: break
  od
}
#endif

init {
  int start;
  byte robot;
  atomic {
    pick(start, STARTS - 1);
    for (robot : 0 .. K - 1) {
      node[robot] = start_node(start, robot);
      light[robot] = start_light(start, robot);
      chosen[robot] = light[robot]
    }
    choose_target();
    start = 0;
    d_step { note_nodes() };
    launch(robot)
#if CRASHES > 0
    ; run Crashes()
#endif
  }
}

CLAIM
)";
}

}  // namespace ringsynth::check::promela
