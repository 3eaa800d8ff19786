#include "grammars/elam/install.hpp"

#include <fmt/core.h>

#include "engine/library/files.hpp"
#include "engine/vm/vm.hpp"
#include "grammars/elam/file/loader.hpp"
#include "grammars/elam/language.hpp"

namespace xeval::core::elam {

// A test checks the shipped files as it would any others, so no start has to.
Language& install_shipped(Vm& vm, std::string_view name) {
  DialectPtr dialect = load_shipped(name);
  if (!dialect) throw Rejection({Severity::usage, fmt::format("there is no dialect '{}'", name)});
  Runtime& runtime = vm.runtime();
  return runtime.add_language<DialectLanguage>(std::string(name), std::move(dialect),
                                               Charge(runtime.heap, 0));
}

Language& install_file(Vm& vm, const std::string& path) {
  Runtime& runtime = vm.runtime();
  try {
    Charge charge(runtime.heap, 0);
    DialectPtr dialect = load_file(runtime, path, charge);
    auto& language = runtime.add_language<DialectLanguage>(std::string(files::stem_of(path)),
                                                           std::move(dialect), std::move(charge));
    language.check(vm);
    return language;
  } catch (const LimitReached& limit) {
    throw Rejection({Severity::limit, limit.what(), Place{path}});
  }
}

}  // namespace xeval::core::elam
