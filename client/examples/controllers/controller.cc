// One robot's controller.
//
// Each line of input is a look: the gaps that the sensors report, such as
// "1 2 4". Each line of output is the move, and the fleet's remaining cost ("-"
// if there is none).
#include <cstdlib>
#include <iostream>
#include <sstream>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/strip.h"
#include "ringsynth/client.h"

int main(int argc, char** argv) {
  namespace v1 = ringsynth::v1;
  int robots = 0;
  int nodes = 0;
  v1::Scheduler scheduler{};
  if (argc < 5 || argc > 6 || !absl::SimpleAtoi(argv[2], &robots) ||
      !absl::SimpleAtoi(argv[3], &nodes) ||
      !v1::Scheduler_Parse("SCHEDULER_" + absl::AsciiStrToUpper(argv[4]),
                           &scheduler)) {
    std::cerr << "Usage: controller ADDRESS ROBOTS NODES fsync|ssync|async "
                 "[STRATEGY_ID]\n";
    return 1;
  }
  const char* token = std::getenv("RINGSYNTH_TOKEN");
  const ringsynth::Client client(
      {.address = argv[1], .token = token ? token : ""});
  v1::NextMoveRequest request;
  request.mutable_problem()->set_robots(robots);
  request.mutable_problem()->set_nodes(nodes);
  request.mutable_problem()->set_scheduler(scheduler);
  if (argc == 6) request.set_strategy_id(argv[5]);

  for (std::string look; std::getline(std::cin, look);) {
    request.clear_view();
    std::istringstream gaps(look);
    for (int gap = 0; gaps >> gap;) request.mutable_view()->add_gaps(gap);

    const auto answer = client.NextMove(request);
    if (!answer.ok()) {
      std::cerr << answer.status() << "\n";
      return 1;
    }
    std::cout << absl::AsciiStrToLower(
                     absl::StripPrefix(v1::Move_Name(answer->move()), "MOVE_"))
              << " "
              << (answer->has_cost() ? std::to_string(answer->cost()) : "-")
              << "\n"
              << std::flush;
  }
}
