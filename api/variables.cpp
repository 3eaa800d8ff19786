#include "api/variables.hpp"

#include <fmt/core.h>

#include "api/crossing.hpp"
#include "api/host_function.hpp"
#include "api/host_language.hpp"
#include "api/world.hpp"
#include "engine/interop/exports.hpp"
#include "engine/interop/kept.hpp"
#include "engine/library/unicode.hpp"
#include "engine/vm/native.hpp"

namespace xeval::api {
namespace {

using detail::World;

core::Cell* resolve_for_script(core::Caller& caller, std::string_view name) {
  World& world = World::of(caller);
  try {
    return world.runtime.cell(world.variables.resolve(name, caller.site_language().folds_case));
  } catch (...) {
    world.throw_to_script();
  }
}

void check_name(std::string_view name) {
  if (name.empty()) refuse_usage("a name cannot be empty");
}

}  // namespace

Variables::Variables(core::Runtime& runtime)
    : Roots(runtime.heap), runtime_(runtime), names_(core::interop::HostNames::of(runtime)) {}

core::interop::HostNames& Variables::names() {
  if (names_.resolver == nullptr) {
    names_.resolver =
        core::make_native(World::of(runtime_).host_language, core::function<resolve_for_script>(""));
  }
  return names_;
}

std::array<core::Cell*, 3> Variables::cells_of(std::string_view name) {
  check_name(name);
  const auto [exact, folded] = names_.cells_of(name);
  return {&core::interop::kept_cell(World::of(runtime_).host_language, name), exact, folded};
}

void Variables::give(std::string_view name, core::Value value, bool is_read_only) {
  cells_of(name)[0]->value = core::Value::unset();
  names_.set(name, value, is_read_only);
  if (const auto known = read_only_.find(name); known != read_only_.end()) read_only_.erase(known);
}

void Variables::set(std::string_view name, const Value& value) {
  if (read_only_.contains(name)) return set_read_only(name, value);
  const core::Value stored = Inward{World::of(runtime_), Lending::refused}(value);
  for (core::Cell* cell : cells_of(name)) cell->value = stored;
}

void Variables::set_read_only(std::string_view name, const Value& value) {
  give(name, Inward{World::of(runtime_), Lending::refused, true}(value), true);
  World::of(runtime_).needs_settling = true;
  const bool is_container = detail::node_as<detail::ItemsNode>(value) != nullptr;
  read_only_.emplace(name, ReadOnly{is_container ? value : Value(), cells_of(name)});
}

void Variables::define(std::string_view name, detail::Function function) {
  core::Closure* closure = with_overload(World::of(runtime_), names_.get(name).to<core::Closure>(), name,
                                         std::move(function), Calling::function);
  give(name, closure, false);
  core::interop::forget_private(runtime_, name);
}

void Variables::remove(std::string_view name) {
  give(name, core::Value::unset(), false);
  core::interop::forget_private(runtime_, name);
}

core::Value Variables::get(std::string_view name) {
  if (const core::Cell* kept = core::interop::find_kept(runtime_, name)) return kept->value;
  if (const core::Value given = names_.get(name); !given.is_unset()) return given;
  if (read_only_.contains(name)) return resolve(name, false);

  World& world = World::of(runtime_);
  const std::optional<core::interop::Export> loaded = core::interop::find_export(world.host_language, name);
  if (!loaded) return core::Value::unset();
  const core::Value value = loaded->cell->value;
  const bool is_computed = loaded->kind == core::interop::Export::Kind::computed && !value.is_unset();
  return is_computed ? *world.vm.call(world.host_language, value) : value;
}

void Variables::resolve_with(Resolver resolver, Writer writer) {
  World& world = World::of(runtime_);
  resolver_ = resolver ? std::make_shared<Resolver>(std::move(resolver)) : nullptr;
  names_.resolves = nullptr;
  if (resolver_)
    names_.resolves = [ask = resolver_](std::string_view name) { return (*ask)(name).has_value(); };
  names_.writer = writer
                      ? with_overload(world, nullptr, "", detail::wrap(std::move(writer)), Calling::function)
                      : nullptr;
}

core::Value Variables::resolve(std::string_view name, bool folds_case) {
  World& world = World::of(runtime_);
  for (const auto& [known, input] : read_only_) {
    if (folds_case ? core::unicode::fold(known) != core::unicode::fold(name) : known != name) continue;
    const core::Value copy = Inward{world, Lending::refused, true}(input.container);
    return input.cells[1]->value = input.cells[2]->value = copy;
  }
  const std::shared_ptr<Resolver> ask = resolver_;
  const std::optional<Value> answer = ask ? (*ask)(name) : std::nullopt;
  return answer ? to_core(runtime_, *answer) : core::Value::unset();
}

void Variables::restore_read_only() noexcept {
  for (const auto& [name, input] : read_only_) {
    input.cells[0]->value = core::Value::unset();
    if (!input.container.is_nil()) input.cells[1]->value = input.cells[2]->value = core::Value::unset();
  }
}

void Variables::drop_kept(Dropping what) noexcept {
  core::interop::for_each_kept(runtime_, [&](core::Cell& cell) {
    const bool is_code = cell.value.is<core::Closure>() || cell.value.is<core::Class>();
    if (cell.value.is_object() && (what == Dropping::all || !is_code)) cell.value = core::Value::unset();
  });
}

void Variables::trace(core::Tracer& tracer) const {
  for (const auto& [name, input] : read_only_) tracer.mark_all(input.cells);
}

// All that can fail comes before the first change.
Variables::Overlay::Overlay(Variables& variables, std::span<const Input> inputs)
    : Roots(variables.runtime_.heap) {
  hidden_.reserve(3 * inputs.size());
  for (const Input& input : inputs) {
    const core::Value value = to_core(variables.runtime_, input.value);
    for (core::Cell* cell : variables.cells_of(input.name)) hidden_.push_back({cell, value});
  }
  for (Hidden& hidden : hidden_) std::swap(hidden.cell->value, hidden.value);
}

Variables::Overlay::~Overlay() {
  for (auto hidden = hidden_.rbegin(); hidden != hidden_.rend(); ++hidden)
    hidden->cell->value = hidden->value;
}

void Variables::Overlay::trace(core::Tracer& tracer) const {
  for (const Hidden& hidden : hidden_) tracer.mark(hidden.cell, hidden.value);
}

}  // namespace xeval::api
