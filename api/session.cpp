#include "api/session.hpp"

#include <new>
#include <utility>
#include <vector>

#include "engine/object/counted.hpp"
#include "engine/vm/vm.hpp"

namespace xeval::core {
namespace {

struct CompiledUnit {
  Language* language;
  Handle function;
  SourcePtr source;
  bool prints_value;
};

// For what goes wrong outside any script's code, where all that is known is the file.
Stop stop_in(const Source& source, Severity severity, std::string message) {
  return Stop::with({severity, std::move(message), Place{source.name()}});
}

int exit_code_of(Value value) {
  if (value.is_int()) return static_cast<int>(value.as_int() & 0xFF);
  return value.is_nil() ? 0 : 1;
}

}  // namespace

Stop Stop::with(Diagnostic diagnostic) {
  const int exit_code = static_cast<int>(diagnostic.severity);
  return {exit_code, std::move(diagnostic)};
}

class Session::World {
 public:
  World(Host& host, const Options& options) : runtime_(host, options.limits, options.stress), vm_(runtime_) {
    runtime_.dumps = options.dumps;
    runtime_.jit = options.jit;
  }

  void compile(const Program& program) {
    const Unit& unit = program.unit;
    Language& language = language_for(program.language);
    sources_.add(unit.source->text().size());
    const Handle function(runtime_.heap, language.compile(vm_, unit));
    waiting_.push_back({&language, function, unit.source, unit.prints_value});
  }

  std::vector<CompiledUnit> take_waiting() { return std::exchange(waiting_, {}); }

  void run(const CompiledUnit& unit) {
    const Handle value = vm_.call(*unit.language, *unit.function);
    if (unit.prints_value) unit.language->print(vm_, *value);
  }

  Stop stop_for(Fault& fault, const Source& source, Severity severity) {
    if (fault.channel == &channels::exit) return {exit_code_of(fault.value())};
    Diagnostic diagnostic = vm_.report(fault);
    if (diagnostic.severity != Severity::limit) diagnostic.severity = severity;
    if (!diagnostic.place) diagnostic.place = Place{source.name()};
    return Stop::with(std::move(diagnostic));
  }

  std::string word(const Failure& failure) {
    Fault fault;
    fault.kind = failure.kind;
    fault.operands = failure.operands;
    return default_wording(runtime_, fault);
  }

 private:
  Language& language_for(const LanguageChoice& choice) {
    for (const auto& [known, language] : installed_) {
      if (known == choice) return *language;
    }
    const auto* dialect = std::get_if<DialectFile>(&choice);
    Language& language = dialect != nullptr ? install_dialect(vm_, dialect->path)
                                            : install(vm_, *std::get<const BundledLanguage*>(choice));
    installed_.emplace_back(choice, &language);
    return language;
  }

  Runtime runtime_;
  Vm vm_;
  Charge sources_{runtime_.heap, 0};
  std::vector<std::pair<LanguageChoice, Language*>> installed_;
  std::vector<CompiledUnit> waiting_;
};

Session::Session(Host& host, const Options& options) : host_(host), options_(options) {}

Session::~Session() = default;

// `severity` is what an error counts as at this stage. There are two levels, because wording a fault can
// itself meet a limit.
template <class Action>
std::optional<Stop> Session::attempt(const Source& source, Severity severity, const Action& action) {
  try {
    try {
      action();
      return {};
    } catch (const Raised& raised) {
      return world_->stop_for(raised.fault(), source, severity);
    } catch (const Failure& failure) {
      return stop_in(source, severity, world_->word(failure));
    }
  } catch (const Rejection& rejection) {
    return Stop::with(rejection.diagnostic());
  } catch (const LimitReached& limit) {
    return stop_in(source, Severity::limit, limit.what());
  } catch (const std::bad_alloc&) {
    return stop_in(source, Severity::limit, std::string(out_of_system_memory));
  }
}

std::optional<Stop> Session::compile(const Program& program) {
  return attempt(*program.unit.source, Severity::syntax, [&] {
    if (!world_) world_ = std::make_unique<World>(host_, options_);
    world_->compile(program);
  });
}

std::optional<Stop> Session::run() {
  if (!world_) return {};
  for (const CompiledUnit& unit : world_->take_waiting()) {
    if (auto stop = attempt(*unit.source, Severity::runtime, [&] { world_->run(unit); })) return stop;
  }
  return {};
}

}  // namespace xeval::core
