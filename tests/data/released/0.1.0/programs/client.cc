// Written against the C++ library of 0.1.0. It must keep working as it is.
#include "ringsynth/client.h"

#include <cstdlib>
#include <iostream>
#include <source_location>

namespace {

namespace v1 = ringsynth::v1;
using ringsynth::Client;

void Expect(bool holds,
            std::source_location where = std::source_location::current()) {
  if (holds) return;
  std::cerr << where.file_name() << ":" << where.line() << " does not hold\n";
  std::_Exit(1);
}

template <typename Request>
Request About(int robots, int nodes) {
  Request request;
  request.mutable_problem()->set_robots(robots);
  request.mutable_problem()->set_nodes(nodes);
  return request;
}

template <typename Message>
Message Gaps(std::initializer_list<int> gaps) {
  Message message;
  for (const int gap : gaps) message.add_gaps(gap);
  return message;
}

template <typename Message>
Client::Sink<Message> Count(int& messages) {
  messages = 0;
  return [&messages](const Message&) {
    ++messages;
    return absl::OkStatus();
  };
}

void AskForMoves(const Client& client) {
  auto move = About<v1::NextMoveRequest>(3, 9);
  Expect(ringsynth::ProblemKey(move.problem()) == "k3-n9-fsync-moves");
  Expect(absl::IsInvalidArgument(client.NextMove(move).status()));
  *move.mutable_view() = Gaps<v1::View>({1, 2, 3});
  const absl::StatusOr<v1::NextMoveResponse> answer = client.NextMove(move);
  Expect(answer.ok() && answer->move() == v1::MOVE_FORWARD);

  auto batch = About<v1::BatchNextMoveRequest>(3, 9);
  *batch.add_views() = move.view();
  Expect(client.BatchNextMove(batch).value().answers(0).cost() == 5);

  auto explain = About<v1::ExplainRequest>(3, 9);
  *explain.mutable_configuration() = Gaps<v1::Configuration>({1, 2, 3});
  Expect(client.Explain(explain).value().cost() == 5);
  auto simulate = About<v1::SimulateRequest>(3, 9);
  *simulate.mutable_start() = explain.configuration();
  Expect(client.Simulate(simulate).value().run_cost() == 5);
}

void AskForStrategies(const Client& client) {
  const auto synthesize = About<v1::SynthesizeRequest>(3, 9);
  const Client::ProgressSink progress = [](const v1::Progress&) {};
  Expect(client.Synthesize(synthesize, progress).value().classes() == 12);
  Expect(client.Synthesize(synthesize).value().cached());
  Expect(client.ListArenas().value().arenas_size() == 1);
  Expect(
      client.EvictArena(About<v1::EvictArenaRequest>(3, 9)).value().evicted());

  int chunks = 0;
  absl::Status status =
      client.ExportStrategy(About<v1::ExportStrategyRequest>(3, 9),
                            Count<v1::ExportStrategyResponse>(chunks));
  Expect(status.ok() && chunks > 0);
  status = client.ExportArena(About<v1::ExportArenaRequest>(3, 5),
                              Count<v1::ExportArenaResponse>(chunks));
  Expect(status.ok() && chunks > 0);
  auto evidence = About<v1::ExportEvidenceRequest>(4, 7);
  evidence.mutable_problem()->set_scheduler(v1::SCHEDULER_ASYNC);
  *evidence.mutable_problem()->mutable_starts()->add_list() =
      Gaps<v1::Configuration>({0, 0, 0, 3});
  status = client.ExportEvidence(evidence,
                                 Count<v1::ExportEvidenceResponse>(chunks));
  Expect(status.ok() && chunks > 0);
}

void AskForVerdicts(const Client& client) {
  int events = 0;
  v1::GeneralizeRequest generalize;
  generalize.set_robots(2);
  Expect(client.Generalize(generalize).ok());
  generalize.set_robots(3);
  const absl::StatusOr<v1::Generalization> learned = client.Generalize(
      generalize, Count<v1::GeneralizeResponse::Round>(events));
  Expect(learned.ok() && events > 0);

  v1::ProveRequest prove;
  prove.mutable_file()->set_content(learned->rules());
  Expect(client.Prove(prove).value().verdict() == v1::VERDICT_HOLDS);
  prove.set_export_scripts(true);
  Expect(client.Prove(prove, Count<v1::ProveResponse::Script>(events)).ok());
  Expect(events > 0);

  auto verify = About<v1::VerifyRequest>(3, 9);
  *verify.mutable_algorithm()->mutable_file() = prove.file();
  Expect(client.Verify(verify).value().worst_moves() == 5);
  verify.set_last_nodes(11);
  Expect(client.Verify(verify, Count<v1::VerifyReport>(events)).ok());
  Expect(events == 3);

  auto promela = About<v1::ExportPromelaRequest>(3, 9);
  *promela.mutable_algorithm() = verify.algorithm();
  Expect(client.ExportPromela(promela, Count<v1::ExportPromelaResponse>(events))
             .ok());
  Expect(events > 0);
}

}  // namespace

int main(int argc, char** argv) {
  Expect(argc == 2);
  const Client client(
      ringsynth::ClientOptions{.address = argv[1],
                               .token = "",
                               .tls = false,
                               .ca_pem = "",
                               .certificate_pem = "",
                               .key_pem = "",
                               .query_timeout = absl::Minutes(1),
                               .job_timeout = absl::InfiniteDuration(),
                               .retry_for = absl::Seconds(1)});
  Expect(Client(client).CheckHealth().ok());
  AskForMoves(client);
  AskForStrategies(client);
  AskForVerdicts(client);
}
