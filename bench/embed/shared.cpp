// Runs one ELENA program in libxeval.so, with the command's flags, input and limit on memory.
//
//     bench_shared [--no-jit] FILE

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <xeval/xeval.hpp>

int main(int argc, char** argv) {
  std::ostringstream text;
  text << std::ifstream(argv[argc - 1]).rdbuf();
  xeval::Engine engine(
      {.limits = {.memory = std::size_t{4} << 30}, .grants = {.input = true}, .jit = argc == 2});
  engine.eval("elena", text.str());
  std::exit(0);  // The command does not take its engine apart either.
}
