#include "common/model/observation_text.h"

#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/model/placement.h"

namespace ringsynth {
namespace {

std::string NodeText(const Observation& seen, int offset, const Model& model) {
  std::string letters;
  for (const Sighting& sighting : seen.sightings) {
    if (sighting.offset == offset)
      letters.append(sighting.robots, Letter(sighting.colour));
  }
  if (letters.empty()) return ".";
  if (model.colours == 1) return absl::StrCat(letters.size());
  if (offset == 0) {
    const auto own = std::ranges::find(letters, Letter(seen.light));
    std::rotate(letters.begin(), own, own + 1);
  }
  return letters;
}

absl::Status AddNode(absl::string_view text, int offset, const Model& model,
                     Observation& seen) {
  std::map<Colour, int64_t> counts;
  if (absl::ascii_isalpha(text[0])) {
    RETURN_IF_ERROR(
        ParseLights(text, static_cast<int>(text.size()), model.colours)
            .status());
    for (const char letter : text) ++counts[letter - 'a'];
    if (offset == 0) seen.light = text[0] - 'a';
  } else if (text != "." && text != "0") {
    if (model.colours > 1)
      return BadInput(Quoted(text),
                      " is no node; give a letter for each robot");
    ASSIGN_OR_RETURN(counts[0], ParseInteger(text, 1, kMaxRobots));
  }
  if (counts.empty() && (offset == 0 || seen.nodes > 0))
    return BadInput("a node in brackets holds a robot");
  for (const auto& [colour, robots] : counts) {
    RETURN_IF_ERROR(
        CheckCounted(model.sensor, offset == 0,
                     static_cast<int>(std::min<int64_t>(robots, kMaxRobots))));
    if (robots > kMaxRobots)
      return BadInput("a node holds ", kMaxRobots, " robots at most");
    seen.sightings.push_back({offset, colour, static_cast<int16_t>(robots)});
  }
  return absl::OkStatus();
}

bool Unbracket(absl::string_view& word) {
  return word.size() > 2 && absl::ConsumePrefix(&word, "[") &&
         absl::ConsumeSuffix(&word, "]");
}

absl::Status ReadRow(const std::vector<absl::string_view>& words,
                     const Model& model, Observation& seen) {
  const int reach = model.sensor.visibility;
  if (words.size() != 2 * reach + 1) {
    return BadInput("it has ", Counted(words.size(), "node"), "; visibility ",
                    reach, " needs ", 2 * reach + 1,
                    ", with the robot's own in brackets");
  }
  for (int offset = -reach; offset <= reach; ++offset) {
    absl::string_view word = words[offset + reach];
    if (Unbracket(word) != (offset == 0) || word.empty())
      return BadInput("the middle node, and no other, is in brackets");
    RETURN_IF_ERROR(AddNode(word, offset, model, seen));
  }
  return absl::OkStatus();
}

absl::Status ReadTurn(const std::vector<absl::string_view>& words,
                      const Model& model, Observation& seen) {
  int64_t offset = 0;
  for (size_t i = 0; i < words.size() && offset < seen.nodes; i += 2) {
    absl::string_view node = words[i];
    if (!Unbracket(node) || i + 1 == words.size()) {
      return BadInput(
          "it must give each occupied node in brackets, and the gap after it, "
          "as in ([1], 2, [2], 3)");
    }
    RETURN_IF_ERROR(AddNode(node, static_cast<int>(offset), model, seen));
    ASSIGN_OR_RETURN(const int64_t gap,
                     ParseInteger(words[i + 1], 0, kMaxNodes));
    offset += gap + 1;
    if (offset == seen.nodes && i + 2 == words.size()) return absl::OkStatus();
  }
  return BadInput("it does not lead once round ", Counted(seen.nodes, "node"));
}

absl::Status CheckRobots(const Observation& seen, Ring ring,
                         const Sensor& sensor) {
  int counted = 0;
  bool hides = sensor.short_sighted();
  for (const Sighting& sighting : seen.sightings) {
    // On a small ring, the farther nodes are the nearer ones again.
    if (sighting.offset + sensor.visibility < ring.nodes)
      counted += sighting.robots;
    hides |= sighting.robots == sensor.CountsUpTo(sighting.offset == 0);
  }
  const size_t turns = 2 * sensor.visibility / ring.nodes + 1;
  if (counted <= ring.robots && seen.sightings.size() <= turns * ring.robots &&
      (hides || counted == ring.robots) &&
      std::ranges::max(seen.sightings, {}, &Sighting::robots).robots <=
          ring.robots) {
    return absl::OkStatus();
  }
  return BadInput("it cannot be seen with k = ", ring.robots,
                  " on n = ", ring.nodes);
}

}  // namespace

std::string FormatObservation(const Observation& seen, const Model& model) {
  std::vector<std::string> words;
  const auto add = [&](int offset, bool in_brackets) {
    const std::string node = NodeText(seen, offset, model);
    words.push_back(in_brackets ? absl::StrCat("[", node, "]") : node);
  };
  if (model.sensor.short_sighted()) {
    const int reach = model.sensor.visibility;
    for (int offset = -reach; offset <= reach; ++offset)
      add(offset, offset == 0);
    return absl::StrJoin(words, " ");
  }
  for (size_t i = 0; i < seen.sightings.size(); ++i) {
    const int offset = seen.sightings[i].offset;
    const int next = i + 1 < seen.sightings.size()
                         ? seen.sightings[i + 1].offset
                         : seen.nodes;
    if (next == offset) continue;
    add(offset, /*in_brackets=*/true);
    words.push_back(absl::StrCat(next - offset - 1));
  }
  return absl::StrCat("(", absl::StrJoin(words, ", "), ")");
}

absl::StatusOr<Observation> ParseObservation(absl::string_view text, Ring ring,
                                             const Model& model) {
  const std::string plain = absl::StrReplaceAll(
      absl::AsciiStrToLower(PlainSigns(text)),
      {{"∅", " . "}, {".", " . "}, {"[", " ["}, {"]", "] "}});
  const std::vector<absl::string_view> words =
      absl::StrSplit(plain, absl::ByAnyChar(" \t,;()"), absl::SkipEmpty());
  const bool short_sighted = model.sensor.short_sighted();
  Observation seen{.nodes = short_sighted ? 0 : ring.nodes};
  absl::Status status =
      (short_sighted ? ReadRow : ReadTurn)(words, model, seen);
  if (status.ok()) status = CheckRobots(seen, ring, model.sensor);
  RETURN_IF_ERROR(In(Quoted(text), status));
  return seen;
}

absl::Status CheckCounted(const Sensor& sensor, bool own_node, int robots,
                          int colours) {
  const int most = sensor.CountsUpTo(own_node);
  if (robots <= most * colours) return absl::OkStatus();
  return BadInput("with multiplicity ", Name(sensor.multiplicity),
                  " a robot cannot see ", robots, " robots on ",
                  own_node ? "its own node" : "another node", ": it counts ",
                  colours > 1 ? "each colour " : "", "up to ", most);
}

}  // namespace ringsynth
