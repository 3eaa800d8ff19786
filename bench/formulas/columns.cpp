// xeval's side of columns.py: times one formula over columns that are read from a file.
//
//     bench_columns FORMULA INPUTS RESULTS NAME...
//
// The files are raw doubles, a column after another. It prints the least CPU time of a row in nanoseconds,
// by default and with vector functions. The results are written in that order too.

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <filesystem>
#include <fstream>

#include "xeval/xeval.hpp"

int main(int count, char** arguments) {
  if (count < 5) return 2;
  const std::vector<std::string> names(arguments + 4, arguments + count);
  const xeval::Formula formula = xeval::Formula::compile(arguments[1], names);

  const std::size_t rows = std::filesystem::file_size(arguments[2]) / sizeof(double) / names.size();
  const auto bytes = static_cast<std::streamsize>(rows * sizeof(double));
  std::ifstream file(arguments[2], std::ios::binary);
  std::vector values(names.size(), std::vector<double>(rows));
  for (std::vector<double>& column : values) file.read(reinterpret_cast<char*>(column.data()), bytes);
  const std::vector<xeval::Column> columns(values.begin(), values.end());

  std::vector<double> results(rows);
  std::ofstream output(arguments[3], std::ios::binary);
  for (const bool vector_functions : {false, true}) {
    double least = INFINITY;
    for (int round = 0; round < 10; ++round) {
      const std::clock_t start = std::clock();
      formula.evaluate(columns, results, {.vector_functions = vector_functions});
      least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
    output.write(reinterpret_cast<const char*>(results.data()), bytes);
    std::printf("%f\n", 1e9 * least / static_cast<double>(rows));
  }
}
