// A language from outside xeval, and what it is given for each text that it must lower.

#pragma once

#include <functional>
#include <string>

#include "xeval/language/builder.hpp"
#include "xeval/language/rules.hpp"

namespace xeval {
class Engine;
}  // namespace xeval

namespace xeval::language {

/// One text on its way to the core tree. It and all that it hands out last until the lowering returns.
///
/// Whatever is called here may throw, for an error in the text or for a limit. Let those exceptions pass.
class Unit {
 public:
  Unit(const Unit&) = delete;
  Unit& operator=(const Unit&) = delete;

  /// Matches the whole text, which is UTF-8 with LF line ends, and gives the last node that the grammar
  /// built.
  template <class Grammar, class Kind>
  syntax::Syntax<Kind> parse() {
    syntax::ParseState state(store());
    syntax::parse<Grammar>(state);
    return {state.tree, state.tree.last()};
  }

  /// A function without parameters is open in it: the program.
  virtual Builder& builder() = 0;

  /// Ends the compilation with an error at this place.
  [[noreturn]] void reject(Position at, std::string message);

  // Literals

  /// `12` is an integer of any size, and `1.5` or `2e3` a double. Any other text is rejected.
  virtual Node number(Position at, std::string_view text) = 0;

  /// The string between the first and last characters of `text`, with the escapes of C.
  virtual Node quoted(Position at, std::string_view text) = 0;

  // Top-level names, which other languages and the host can use

  /// Reads the program's own variable, or while that has no value, what the host or a loaded file has under
  /// the name. If nothing has, the read is an error.
  virtual Node get_global(Position at, std::string_view name) = 0;

  /// The same for a name that is about to be called.
  virtual Node get_function(Position at, std::string_view name) = 0;

  virtual Node set_global(Position at, std::string_view name, Node value) = 0;

  // Output

  /// The text of any value, as a string.
  virtual Node text(Position at, Node value) = 0;

  /// Writes the texts of the values to the engine's output, with nothing between or after them.
  virtual Node write(Position at, Nodes values) = 0;

 protected:
  Unit() = default;
  ~Unit() = default;

 private:
  virtual syntax::detail::Store& store() = 0;
};

struct Language {
  std::string extension{};  ///< Of its files, with the dot.
  std::string summary{};    ///< A few words for `xeval --languages`.

  /// Gives the node of the whole program, whose value is the program's. Engines on several threads may call
  /// it at once.
  std::function<Node(Unit&)> lower;
};

/// Throws an Error of kind `usage` if a language has this name already.
void add_language(Engine& engine, std::string_view name, const Language& language);

}  // namespace xeval::language
