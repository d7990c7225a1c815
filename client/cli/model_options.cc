#include "client/cli/model_options.h"

#include "common/base/status.h"
#include "common/base/text.h"
#include "common/model/names.h"

namespace ringsynth::cli {
namespace {

template <typename Enum>
Option Named(absl::string_view name, const char* help, Enum last) {
  Option option{.name = name, .placeholder = "NAME", .help = help};
  for (int i = 0; i <= static_cast<int>(last); ++i)
    option.choices.push_back(Name(static_cast<Enum>(i)));
  return option;
}

template <typename Value, typename Parse>
absl::Status ReadPart(const Arguments& arguments, absl::string_view option,
                      const Parse& parse, std::optional<Value>& part) {
  const std::optional<std::string> text = arguments.Get(option);
  if (!text) return absl::OkStatus();
  if (part) return BadInput(option, " is given twice, in two spellings");
  ASSIGN_OR_RETURN(const auto value, In(option, parse(*text)));
  part = static_cast<Value>(value);
  return absl::OkStatus();
}

auto Between(int least, int most) {
  return
      [=](absl::string_view text) { return ParseInteger(text, least, most); };
}

}  // namespace

Option SchedulerOption() {
  return Named("--scheduler",
               "fsync, ssync or async. Default: as any FILE states, or fsync.",
               Scheduler::kAsync);
}

Options AllModelOptions() {
  return {
      Named("--scheduler",
            "fsync (default), ssync, async, sequential or round-robin.",
            Scheduler::kRoundRobin),
      Named("--task",
            "gather (default), explore, perpetual or exclusive-perpetual.",
            Task::kExclusivePerpetual),
      Named("--multiplicity",
            "strong (default), weak, local-strong, local-weak or none.",
            Multiplicity::kNone),
      {"--visibility", "V", "Robots see V edges far, not the whole graph."},
      {"--chirality", "", "Robots agree on clockwise."},
      {"--opaque", "", "A robot hides what is behind it. Needs --visibility."},
      {"--exclusive", "", "No two robots may share a node or swap places."},
      {"--colours", "C",
       "Each robot has a light with C colours: a, b and so on."},
      {"--colors", "C", "The same as --colours."},
      {"--crashes", "F", "Up to F robots may stop for ever."}};
}

absl::StatusOr<ModelOptions> ReadModelOptions(const Arguments& arguments) {
  ModelOptions model;
  RETURN_IF_ERROR(
      ReadPart(arguments, "--scheduler", ParseScheduler, model.scheduler));
  RETURN_IF_ERROR(ReadPart(arguments, "--task", ParseTask, model.task));
  RETURN_IF_ERROR(ReadPart(arguments, "--multiplicity", ParseMultiplicity,
                           model.multiplicity));
  RETURN_IF_ERROR(ReadPart(arguments, "--visibility",
                           Between(1, kMaxVisibility), model.visibility));
  for (const char* spelling : {"--colours", "--colors"}) {
    RETURN_IF_ERROR(
        ReadPart(arguments, spelling, Between(1, kMaxColours), model.colours));
  }
  RETURN_IF_ERROR(ReadPart(arguments, "--crashes", Between(0, kMaxRobots - 1),
                           model.crashes));
  if (arguments.Has("--chirality")) model.chirality = true;
  if (arguments.Has("--opaque")) model.opaque = true;
  if (arguments.Has("--exclusive")) model.exclusive = true;
  return model;
}

Options ReachOptions() {
  return {
      {"--any-start", "", "Find any one start that works, with any lights."},
      {"--one-algorithm", "",
       "Find one algorithm for all of -n A..B or --graph. Needs --visibility. "
       "Give gaps on the smallest ring, or @ROW.COLUMN,..."}};
}

}  // namespace ringsynth::cli
