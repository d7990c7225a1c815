// The options that name a problem, and tuples on the command line.
#pragma once

#include <set>
#include <string>

#include "client/cli/model_options.h"
#include "common/base/numbers.h"
#include "common/command_line/arguments.h"
#include "common/messages/problem_text.h"
#include "common/model/problem.h"
#include "ringsynth/v1/model.pb.h"

namespace ringsynth::cli {

// -k and -n.
Options SizeOptions();
// Those, the model, --objective, --any-start and --one-algorithm.
Options ProblemOptions();
// --method and --minimize.
Options MethodOptions();
// All those, and --strategy-id.
Options StrategyOptions();

// --start, for a command that has a configuration besides.
Options StartOption(std::string help = "");
// --start, and --config and --positions as other ways to list a start.
Options StartOptions(std::string help = "");

// With each --config as a --start.
Arguments WithConfigAsStart(Arguments arguments);

// Whether --config and --positions list starts, or give a configuration.
enum class Places { kAreStarts, kAreTheConfiguration };

// A tuple among the arguments stands in for a missing -k or -n where it can.
// `nodes_text`, if given, stands in for the value of -n; of several graphs the
// first is then taken.
absl::StatusOr<v1::Problem> ReadProblem(
    const Arguments& given, Places places = Places::kAreStarts,
    const std::optional<std::string>& nodes_text = std::nullopt);

// The tuple and the lights of "0,4:ab", or of "(0, 4) lights ab".
std::pair<std::string, std::string> SplitLights(absl::string_view text);

// Whether --start says "claimed", alone or among other names.
bool AsksForClaimed(const Arguments& arguments);

// As "@0,1:ab" does.
bool NamesNodes(absl::string_view text);
// Such a text, with or without its @.
absl::Status ReadNodes(const Arguments& arguments, absl::string_view option,
                       absl::string_view text, v1::Configuration& message);

// TUPLE or TUPLE:LIGHTS, where `field` is one of `message`.
absl::Status ReadTupleAndLights(absl::string_view option,
                                absl::string_view text,
                                google::protobuf::RepeatedField<int32_t>& field,
                                v1::Configuration& message);

// Parses the tuple that an option gave into a repeated field.
absl::Status ReadTuple(absl::string_view option, absl::string_view text,
                       google::protobuf::RepeatedField<int32_t>& field);

}  // namespace ringsynth::cli
