#include "common/base/text.h"

#include "common/base/units.h"
#include "common/model/names.h"
#include "common/model/tuple.h"
#include "tests/support/support.h"

namespace ringsynth {
namespace {

TEST(DidYouMean, NamesWhatIsASlipOrTwoAway) {
  constexpr absl::string_view kNames[] = {"verify", "fsync",       "ssync",
                                          "async",  "--scheduler", "--ca"};
  for (const auto& [typed, meant] : {std::pair{"verfy", "verify"},
                                     {"VEIRFY", "verify"},
                                     {"asinc", "async"},
                                     {"sync", "fsync or ssync or async"},
                                     {"--schedular", "--scheduler"},
                                     {"-scheduler", "--scheduler"},
                                     {"--sched", "--scheduler"}}) {
    EXPECT_EQ(DidYouMean(typed, kNames),
              std::string("; did you mean ") + meant + "?");
  }
  for (const char* typed : {"", "--", "--xa", "eager", "v"}) {
    EXPECT_EQ(DidYouMean(typed, kNames), "") << typed;
  }
  EXPECT_EQ(DidYouMean(std::string(1 << 20, 'v'), kNames), "");
}

TEST(Tuple, ReadsEveryWayOfTypingIt) {
  for (const char* text : {"-1,2,6", "(-1, 2, 6)", "[-1 2 6]", " -1; 2; 6\r\n",
                           "(\u22121,\u00a02, 6)"}) {
    EXPECT_THAT(ParseTuple(text).value(), testing::ElementsAre(-1, 2, 6));
  }
}

TEST(Tuple, NamesWhatIsWrong) {
  EXPECT_THAT(ParseTuple("1,,2"), IsBadInput("lacks a number"));
  EXPECT_THAT(ParseTuple("()"), IsBadInput("lacks a number"));
  EXPECT_THAT(ParseTuple("(1,2"), IsBadInput("\"(1\" is not a whole number"));
  EXPECT_THAT(ParseTuple("1.5"), IsBadInput("\"1.5\""));
  EXPECT_THAT(ParseTuple("4294967297"), IsBadInput("from -1 to 1000000000"));
}

TEST(Names, IgnoreCaseAndListTheChoices) {
  EXPECT_EQ(ParseScheduler("SSync").value(), Scheduler::kSsync);
  EXPECT_THAT(ParseScheduler("x"), IsBadInput("one of fsync, ssync, async"));
}

TEST(Text, ControlsAndBrokenBytesAreEscaped) {
  EXPECT_EQ(Printable("é→\n\x1b[2J\xff\xc2\x9b"),
            "é→\\x0a\\x1b[2J\\xff\\xc2\\x9b");
  EXPECT_LT(Quoted(std::string(100000, 'x')).size(), 200);
}

TEST(Units, Sizes) {
  EXPECT_EQ(ParseBytes("2GiB").value(), int64_t{2} << 30);
  EXPECT_EQ(ParseBytes("1.5 kb").value(), 1500);
  EXPECT_EQ(ParseBytes("512Mi").value(), 512 << 20);
  EXPECT_EQ(ParseBytes("77").value(), 77);
  for (const char* text : {"", "GiB", "-1", "nan", "1e30", "5i", "2 XB"}) {
    EXPECT_THAT(ParseBytes(text), IsBadInput("is not a size")) << text;
  }
  EXPECT_EQ(FormatBytes(3 << 29), "1.5 GiB");
}

TEST(Units, CountsAndDurations) {
  EXPECT_EQ(FormatCount(8058544), "8,058,544");
  EXPECT_EQ(FormatCount(-100), "-100");
  EXPECT_EQ(ParseDuration("1.5").value(), absl::Milliseconds(1500));
  EXPECT_EQ(ParseDuration("2m").value(), absl::Minutes(2));
  EXPECT_THAT(ParseDuration("-1s"), IsBadInput("is not a duration"));
}

}  // namespace
}  // namespace ringsynth
