// What a host sees of run_csv. The reading of files is tested through the command, in tests/csv/.

#include <array>
#include <catch2/catch.hpp>
#include <stdexcept>
#include <xeval/csv.hpp>

namespace {

/// A job that reads `input` a few bytes at a time.
xeval::CsvJob job_for(std::string program, std::string_view input, std::string& output,
                      std::size_t at_a_time = 1) {
  return {.program = {"calc", std::move(program)},
          .read =
              [input, at_a_time](std::span<char> to) mutable {
                const std::size_t count = input.copy(to.data(), std::min(at_a_time, to.size()));
                input.remove_prefix(count);
                return count;
              },
          .write = [&output](std::string_view text) { output += text; }};
}

}  // namespace

TEST_CASE("a CSV row may be cut between two reads at any byte") {
  // Enough rows come first that the last ones are not part of the sample.
  const std::string filler = std::string(999, 'x') + ",1";
  std::string input = "a,b\r\n";
  std::string wanted = "a,b,n\r\n";
  for (int row = 0; row < 140; ++row) {
    input += filler + "\r\n";
    wanted += filler + ",999\r\n";
  }
  input += "\"x\"\"\r\ny\",2\r\n\"\",3\r\nz,4";
  wanted += "\"x\"\"\r\ny\",2,5\r\n\"\",3,0\r\nz,4,1\r\n";

  xeval::Engine engine;
  std::string output;
  xeval::run_csv(engine, job_for("n = len(a)", input, output));
  CHECK(output == wanted);
}

TEST_CASE("a CSV program sees what each engine was given") {
  std::array<xeval::Engine, 2> engines;
  for (xeval::Engine& engine : engines) {
    engine.set("rate", 3);
    engine.set("x", 100);
    engine.define("twice", [](int number) { return 2 * number; });
  }
  std::string output;
  xeval::run_csv(engines, job_for("y = twice(x) * rate", "id,x\n1,5\n2,\n", output));
  CHECK(output == "id,x,y\n1,5,30\n2,,\n");
}

TEST_CASE("a failed CSV run leaves the engine usable") {
  xeval::Engine engine;
  std::string output;
  CHECK_THROWS_WITH(xeval::run_csv(engine, job_for("y = -x", "x\n1\nno\n", output)),
                    Catch::Contains("row 3 of 'table', column 'x'"));
  CHECK(output == "x,y\n1,-1\n");

  xeval::CsvJob job = job_for("x", "x\n1\n", output);
  job.read = [](std::span<char> /*to*/) -> std::size_t { throw std::range_error("the host's own"); };
  CHECK_THROWS_AS(xeval::run_csv(engine, job), std::range_error);
  CHECK_THROWS_AS(xeval::run_csv(engine, xeval::CsvJob{}), xeval::Error);
  CHECK(engine.eval("calc", "1 + 1").as<int>() == 2);
}
