#include "ringsynth/client.h"

#include "absl/cleanup/cleanup.h"
#include "common/wire/wire.h"
#include "grpcpp/server_builder.h"
#include "ringsynth/v1/ringsynth.grpc.pb.h"
#include "tests/bench/bench.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

// Views of 1,000 bytes each, whose answers repeat every seven.
v1::BatchNextMoveRequest WideBatch(int views) {
  v1::BatchNextMoveRequest request;
  *request.mutable_problem() = ToWire(Problem{{3, 1000}});
  for (int i = 0; i < views; ++i) {
    auto& occupancy = *request.add_views()->mutable_occupancy();
    occupancy.Resize(1000, 0);
    occupancy[0] = occupancy[1] = occupancy[3 + i % 7] = 1;
  }
  return request;
}

void ExpectAnswersInOrder(const Client& client, int views) {
  const auto few = client.BatchNextMove(WideBatch(7)).value();
  ASSERT_NE(few.answers(0).cost(), few.answers(1).cost());
  v1::BatchNextMoveRequest request = WideBatch(views);
  const auto all = client.BatchNextMove(request);
  ASSERT_TRUE(all.ok()) << all.status();
  EXPECT_EQ(all->strategy_id(), few.strategy_id());
  ASSERT_EQ(all->answers_size(), views);
  for (int i = 0; i < views; ++i) {
    ASSERT_EQ(all->answers(i).cost(), few.answers(i % 7).cost()) << i;
  }
  request.mutable_views(views - 2)->add_occupancy(1);
  EXPECT_THAT(client.BatchNextMove(request),
              IsBadInput(absl::StrCat("views[", views - 2, "]: ").c_str()));
}

TEST(Client, SplitsABatchOfMoreThanFourMebibytes) {
  ExpectAnswersInOrder(bench::Daemon().client(), 4500);
}

TEST(Client, SplitsABatchForAServerWithALowerLimit) {
  setenv("RINGSYNTH_MAX_MESSAGE_SIZE", "10KiB", 1);
  const absl::Cleanup unset = [] { unsetenv("RINGSYNTH_MAX_MESSAGE_SIZE"); };
  ExpectAnswersInOrder(bench::Daemon().client(), 100);
}

// gRPC drops a call that meets a stop only by chance; this drops every one.
class DroppingService final : public v1::RingSynth::Service {
  grpc::Status NextMove(grpc::ServerContext*, const v1::NextMoveRequest*,
                        v1::NextMoveResponse*) override {
    return grpc::Status::CANCELLED;
  }
  grpc::Status Synthesize(
      grpc::ServerContext*, const v1::SynthesizeRequest*,
      grpc::ServerWriter<v1::SynthesizeResponse>*) override {
    return grpc::Status::CANCELLED;
  }
  grpc::Status Verify(grpc::ServerContext*,
                      grpc::ServerReaderWriter<v1::VerifyResponse,
                                               v1::VerifyRequest>*) override {
    return grpc::Status::CANCELLED;
  }
};

TEST(Client, ReportsADroppedCallAsUnavailable) {
  DroppingService service;
  int port = 0;
  const auto server =
      grpc::ServerBuilder()
          .AddListeningPort("127.0.0.1:0", grpc::InsecureServerCredentials(),
                            &port)
          .RegisterService(&service)
          .BuildAndStart();
  const Client client({.address = absl::StrCat("127.0.0.1:", port),
                       .retry_for = absl::Milliseconds(100)});
  const auto dropped = FailsWith(absl::StatusCode::kUnavailable, "dropped");
  EXPECT_THAT(client.NextMove({}), dropped);
  EXPECT_THAT(client.Synthesize({}), dropped);
  EXPECT_THAT(client.Verify({}), dropped);
}

TEST(Client, PinsEachMethodByItself) {
  const bench::Daemon daemon;
  v1::SynthesizeRequest request;
  *request.mutable_problem() = ToWire(Problem{{3, 10}});
  EXPECT_EQ(daemon.client().Synthesize(request).value().strategy_id(),
            "k3-n10-fsync-moves-s1");
  request.mutable_problem()->set_method(v1::METHOD_TABLE_FREE);
  EXPECT_EQ(daemon.client().Synthesize(request).value().strategy_id(),
            "k3-n10-fsync-moves-table-free-f1");
}

TEST(Client, PinsEachGraphAndModelByItself) {
  const bench::Daemon daemon;
  v1::SynthesizeRequest request;
  v1::Problem& problem = *request.mutable_problem();
  problem.set_robots(2);
  problem.set_task(v1::TASK_EXPLORE);
  problem.set_visibility(2);
  problem.mutable_starts()->set_kind(v1::StartSet::KIND_TOWER_FREE);
  problem.add_graphs();
  std::set<std::string> ids;
  for (const int variant : {0, 1, 2, 4}) {
    problem.set_graphs(0, variant == 1 ? "grid:1x2" : "line:2");
    problem.set_opaque(variant == 2);
    problem.set_exclusive(variant == 4);
    ids.insert(daemon.client().Synthesize(request).value().strategy_id());
  }
  EXPECT_EQ(ids.size(), 4);
}

}  // namespace
}  // namespace ringsynth
