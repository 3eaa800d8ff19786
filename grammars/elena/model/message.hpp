// The names of messages, and the kernel's selectors for them.
//
// A message is a verb, a signature and a count. Its selector is its shortest spelling: `length` for
// get&length(0), `foreach&do` for eval&foreach&do(2), `write&literal` for write&literal(1). Messages that
// other languages have too, such as add(1), take the kernel's protocol names instead. The message can
// always be read back from the selector, so there is no table of them to keep.

#pragma once

#include <optional>
#include <string>

#include "engine/object/runtime.hpp"

namespace xeval::core::elena {

struct MessageName {
  /// The name that `first_word` begins. A word that is no verb is a subject, under `get` if it is alone.
  static MessageName start(std::string_view first_word, bool is_alone);
  static MessageName of(const Selector& selector);

  void add_subject(std::string_view subject);
  bool is_generic() const { return signature.empty(); }

  std::string shortest_spelling() const;
  Selector* selector(Runtime& runtime) const;

  /// As in eval&scale(1).
  std::string text() const;

  std::string_view verb;
  std::string signature{};  ///< The subjects, joined by `&`.
  int count = 0;
  bool is_open = false;  ///< Further arguments follow the counted ones, and travel as one array.
};

/// The shortest spelling of a selector's message, if it is not open.
std::string_view spelling_of(const Selector& selector);

/// The selector for a verb without a signature.
Selector* generic_selector(Runtime& runtime, std::string_view verb, int count);

/// A private word ends in this and the number of its module, which makes it another word in each.
inline constexpr char module_mark = '@';

/// The library's private messages. Its module has no number, so only its own code can spell them.
namespace hidden {

// What a class's dispatcher and redirect handler become.
inline constexpr std::string_view subject = "$subject";  // (selector) Adds the object's subject to it.
inline constexpr std::string_view value = "$value";      // What the object passes when it is dispatched.
inline constexpr std::string_view target = "$target";    // Where it redirects to, unless that is a field.
inline constexpr std::string_view member = "$member";  // (selector) Which member of an Extension answers it.

// The conversions that the binder asks for. Each answers the object itself if it does not convert.
inline constexpr std::string_view plain = "$plain";  // To the number, text or boolean that it dispatches.
inline constexpr std::string_view integer = "$int";
inline constexpr std::string_view real = "$real";
inline constexpr std::string_view text = "$text";

// What lowered code needs done.
inline constexpr std::string_view is = "$is";  // (other) Identity. It is never sent.
inline constexpr std::string_view raise = "$throw";
inline constexpr std::string_view responds = "$responds";      // (selector)
inline constexpr std::string_view is_failure = "$isFailure";   // (fault)
inline constexpr std::string_view pass = "$pass";              // (selector, arguments) Sends that message.
inline constexpr std::string_view named = "$named";            // (name) Evaluates a published symbol.
inline constexpr std::string_view remainder = "$remainder";    // (divisor)
inline constexpr std::string_view shift_left = "$shiftLeft";   // (count) `shift:` by its negative.
inline constexpr std::string_view condition = "$condition";    // A closure's value, else the object.
inline constexpr std::string_view enumerator = "$enumerator";  // Or an integer, if indexing will do.
inline constexpr std::string_view step = "$step";              // The integer, which must be positive.

}  // namespace hidden
}  // namespace xeval::core::elena
