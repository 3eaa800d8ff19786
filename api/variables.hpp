// An engine's top-level names as its host sees them: those that the host gives, and those that scripts keep.
//
// A variable that the host sets is stored twice. The kept cell is the one that scripts assign. The host's own
// cell is for programs that do not share the kept ones. Functions and read-only inputs have only the second.

#pragma once

#include <map>

#include "api/nodes.hpp"
#include "engine/interop/host_names.hpp"
#include "xeval/script.hpp"

namespace xeval::api {

class Variables : public core::Roots {
 public:
  explicit Variables(core::Runtime& runtime);

  /// The names that lowerings see, ready for a compilation.
  core::interop::HostNames& names();

  void set(std::string_view name, const Value& value);
  void set_read_only(std::string_view name, const Value& value);
  void define(std::string_view name, detail::Function function);
  void remove(std::string_view name);

  /// Unset if the name has no value. This may run a script.
  core::Value get(std::string_view name);

  using Resolver = std::function<std::optional<Value>(std::string_view)>;
  using Writer = std::function<void(std::string_view, const Value&)>;
  void resolve_with(Resolver resolver, Writer writer);

  /// The value of a name whose cell is unset, or unset.
  core::Value resolve(std::string_view name, bool folds_case);

  /// Undoes whatever a run did to the read-only inputs, by ways that compiling could not see.
  void restore_read_only() noexcept;
  bool has_read_only() const { return !read_only_.empty(); }

  enum class Dropping : std::uint8_t { data, all };

  /// Empties the top-level variables that hold objects, so that those can be collected.
  void drop_kept(Dropping what) noexcept;

  /// Gives names other values for as long as it exists.
  class Overlay : private core::Roots {
   public:
    Overlay(Variables& variables, std::span<const Input> inputs);
    Overlay(const Overlay&) = delete;
    Overlay& operator=(const Overlay&) = delete;
    ~Overlay() override;

   private:
    struct Hidden {
      core::Cell* cell;
      core::Value value;
    };

    void trace(core::Tracer& tracer) const override;

    std::vector<Hidden> hidden_;
  };

 private:
  struct ReadOnly {
    Value container;  // Nil unless it is a list or a map, which each run gets a copy of.
    std::array<core::Cell*, 3> cells;
  };

  /// The kept cell, and then the host's two.
  std::array<core::Cell*, 3> cells_of(std::string_view name);
  void give(std::string_view name, core::Value value, bool is_read_only);
  void trace(core::Tracer& tracer) const override;

  core::Runtime& runtime_;
  core::interop::HostNames& names_;
  std::map<std::string, ReadOnly, std::less<>> read_only_;
  std::shared_ptr<Resolver> resolver_;  // Shared, since it may replace itself as it runs.
};

}  // namespace xeval::api
