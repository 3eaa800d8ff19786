// What a language is at run time: its rules, and the methods that it gives to each type.
//
//     {Type::string, {{"UPCASE", stock::upper}, {"SHOUT", 0, shout}}}
//
// That is a view: methods that only this language's code sees. So a string that another language made is the
// same object here, and looks native. No name or script is copied, so each must outlive the engine, as
// literals do.

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "xeval/language/native.hpp"
#include "xeval/language/protocol.hpp"

namespace xeval::library {

/// Languages share the values of the first seven. The others are each language's own.
enum class Type : std::uint8_t {
  any,
  nil,
  boolean,
  number,
  integer,  ///< It is a number too.
  string,
  list,
  dictionary,  ///< Its keys are strings, which are also its members. A missing one reads as nil.
  function,
  klass,     ///< Any class of Unit::declare_class.
  instance,  ///< Any instance of one. Its members are fields, which storing makes.
  cursor,    ///< What Call::cursor makes. It is an instance too.
};

/// What a native answers for a receiver that is an integer of 64 bits or a double. Machine code then does
/// that in place of the call, and leaves any other receiver to the native.
enum class Intrinsic : std::uint8_t {
  none,
  absolute,     ///< In the receiver's own kind.
  square_root,  ///< A double, if the receiver is not negative.
  to_real,      ///< The double that equals it.
  to_integer,   ///< Rounded toward zero.
  whole_part,   ///< The same as a double.
  is_odd,       ///< These two are for an integer.
  is_even,
};

/// A row of a view.
struct Method {
  Method(std::string_view name, stock::Method stock) : name(name), body(stock) {}

  /// Call::data gives the last, so that one native can serve many rows.
  Method(std::string_view name, std::uint8_t count, Native native, Effects effects = Effects::any,
         const void* data = nullptr)
      : name(name), count(count), body(native), effects(effects), data(data) {}

  /// A native without arguments or effects.
  Method(std::string_view name, Native native, Intrinsic intrinsic)
      : name(name), body(native), effects(Effects::none), intrinsic(intrinsic) {}

  /// Language::lower_method compiles the script when it is first needed.
  Method(std::string_view name, std::uint8_t count, std::string_view script)
      : name(name), count(count), body(script) {}

  std::string_view name;
  std::uint8_t count = 0;  ///< Of arguments.
  std::variant<stock::Method, Native, std::string_view> body;
  Effects effects = Effects::any;
  Intrinsic intrinsic = Intrinsic::none;
  const void* data = nullptr;
};

/// Operators, indexes, members and for-each are built in, and need no rows. A later view hides an earlier
/// one.
struct View {
  Type type;
  std::vector<Method> methods{};
  std::string_view type_name{};  ///< Empty for the usual one.
};

/// The stock library in lower case: `text.upper()`, `list.append(x)`, `entries.remove(key)`.
std::vector<View> stock_views();

/// A stock method as a global function, whose first argument is the receiver if it has one.
struct Function {
  std::string_view name;
  stock::Method body;
};

/// Those that have no receiver, and the files, in lower case: `now()`, `open(path)`.
std::vector<Function> stock_functions();

/// An error at run time, for a language to word.
struct Refusal {
  enum class Kind : std::uint8_t {
    no_method,
    wrong_count,
    wrong_type,      ///< Of `argument`.
    no_items,        ///< For Unit::for_each.
    no_pairs,        ///< For Unit::for_each_pair.
    unset_function,  ///< Under `unset_is_nil`, such a global was called. `message` is the usual wording.
  };

  Kind kind;
  ValueRef receiver;
  std::string_view message;  ///< The method's name, or one of xeval::protocol.
  int count;                 ///< Of arguments.
  ValueRef argument;         ///< The first one unless another is at fault, or nil.
};

/// "; did you mean 'x'?" to end a message with, or nothing if no name is close.
std::string did_you_mean(std::string_view misspelt, const std::vector<std::string>& known);

struct Rules {
  /// Nil and false always fail a condition.
  bool zero_and_empty_are_false = false;

  /// Of lists and strings: 0 or 1.
  int first_index = 0;

  /// Whether globals match in any case. The lowering must then give members and methods in upper case.
  bool ignores_case = false;

  /// Whether a global without a value reads as nil. Else that is an error.
  bool unset_is_nil = false;

  /// If not, `-D x=1.5` gives a string, and only integers have a quotient and a remainder.
  bool has_fractions = true;

  /// If so, for values without an order `<` and `>` are false, and `<=` and `>=` mean `==`. Else they fail.
  bool compares_anything = false;

  /// What the stock methods trim.
  std::string_view blanks = " \t\n\v\f\r";

  /// How a string is printed inside a container: with the escapes of C, or with nothing but doubled quotes.
  char quote = '"';
  bool doubles_quote = false;

  /// A function prints as `<function name>`.
  std::string_view function_label = "function";

  /// The global function that gives the next line of input, or nil at its end. Empty for none.
  std::string_view read_line{};

  /// For completion at the prompt.
  std::vector<std::string_view> keywords{};

  /// Null for the usual wording.
  std::string (*word)(const Refusal&) = nullptr;

  /// If so, any other condition is sent protocol::truth, for a view's row to refuse or to decide.
  bool conditions_are_booleans = false;

  /// Whether an entry of another language's map is read in place as its member, before that language is
  /// asked.
  /// A row of Type::any for protocol::get_member reads those that cannot be, and refuses the missing ones.
  bool keys_are_members = false;

  /// Whether `-D` reads `true`, `false` and `null` as those values. Else they are strings.
  bool defines_json_words = false;
};

}  // namespace xeval::library
