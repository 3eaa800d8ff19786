#include "engine/compiler/compiler.hpp"

#include <stdexcept>

#include "engine/compiler/function_compiler.hpp"

namespace xeval::core {

Closure* compile(const Tree& tree, Node function) {
  const TreeData& data = tree.data();
  Runtime& runtime = tree.runtime();
  const bool is_library = data[FunctionIndex{data[function].number}].source->is_library();
  if (runtime.dumps.tree && !is_library) runtime.host.write(Stream::output, dump(data, function));

  Captures captures;
  Code* code = FunctionCompiler(data, data[function], captures).compile();
  if (!captures.variables.empty()) throw std::logic_error("a constant function uses a variable from outside");
  return make_closure(runtime.heap, tree.language().function_class(), code);
}

}  // namespace xeval::core
