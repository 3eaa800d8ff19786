#include "engine/jit/helpers.hpp"

#include <algorithm>

#include "engine/library/key_index.hpp"
#include "engine/library/number/short_digits.hpp"
#include "engine/library/number/write.hpp"
#include "engine/library/text_buffer.hpp"
#include "engine/vm/machine.hpp"
#include "engine/vm/primitives.hpp"

namespace xeval::core::jit::helpers {
namespace {

template <class T>
T& at(Word address) {
  return *std::bit_cast<T*>(address);
}

Word word_of(const void* pointer) { return std::bit_cast<Word>(pointer); }

/// What the work gives, or else zero. The interpreter then does it, and collects or meets a limit.
template <class Work>
Word attempt(Context& context, const Work& work) noexcept {
  if (context.runtime.heap.wants_collection()) return 0;
  try {
    return work();
  } catch (const std::exception&) {
    return 0;
  }
}

template <class Append>
Word attempt_append(Context& context, Word buffer, const Append& append) noexcept {
  return attempt(context, [&] {
    append(at<TextBuffer>(buffer));
    return buffer;
  });
}

}  // namespace

// The interpreter asks again, and so meets the limit itself.
Word take_steps(Context& context, Word unit, Word /*unused*/) noexcept {
  if (--at<CompiledUnit>(unit).trial_slices < 0) return static_cast<Word>(-1);
  try {
    return static_cast<Word>(context.runtime.budget.take_steps() - 1);
  } catch (const std::exception&) {
    return static_cast<Word>(-1);
  }
}

Word refill(Context& context, Word size, Word /*unused*/) noexcept {
  return word_of(context.runtime.heap.try_refill(size));
}

Word call_leaf(Context& context, Word site, Word slots) noexcept {
  const auto& leaf = at<LeafSite>(site);
  auto* const values = std::bit_cast<Value*>(slots);
  Runtime& runtime = context.runtime;
  Caller caller(context.machine, runtime, leaf.function != nullptr ? *leaf.function : values->as<Closure>(),
                values);
  context.machine.direct_caller = leaf.language;
  runtime.had_effect = false;
  try {
    const Result result = leaf.run(caller);
    if (result.is_value() && !runtime.heap.wants_collection() && !leaf.is_retired && !runtime.had_effect)
        [[likely]] {
      context.result_bits = result.value().bits();
      return static_cast<Word>(result.value().tag());
    }
    context.outcome = result;
  } catch (...) {
    context.thrown = std::current_exception();
  }
  return static_cast<Word>(Tag::signal);
}

// A large list is left to the native, which knows how to wait for a collection.
Word grow_list(Context& context, Word list, Word /*unused*/) noexcept {
  constexpr std::size_t largest = 4096;
  auto& items = at<List>(list);
  if (items.size() > largest) return 0;
  return attempt(context, [&] {
    items.reserve(context.runtime.heap, items.size() + 1);
    return list;
  });
}

Word concatenate(Context& context, Word left, Word right) noexcept {
  Runtime& runtime = context.runtime;
  const String& added = at<String>(right);
  return attempt(context, [&] {
    return word_of(String::concatenate(runtime.heap, runtime.classes.string, at<String>(left), added.view(),
                                       added.length()));
  });
}

Word integer_text(Context& context, Word integer, Word /*unused*/) noexcept {
  return attempt(context, [&] {
    return word_of(number::integer_string(context.runtime, static_cast<std::int64_t>(integer)));
  });
}

Word append_string(Context& context, Word buffer, Word string) noexcept {
  return attempt_append(context, buffer, [&](TextBuffer& text) { text.append(at<String>(string)); });
}

Word append_character(Context& context, Word buffer, Word character) noexcept {
  return attempt_append(context, buffer,
                        [&](TextBuffer& text) { text.append_code(static_cast<char32_t>(character)); });
}

Word append_integer(Context& context, Word buffer, Word integer) noexcept {
  const number::IntText digits(static_cast<std::int64_t>(integer));
  return attempt_append(context, buffer, [&](TextBuffer& text) { text.append(digits.view()); });
}

Word character_at(Context& /*context*/, Word string, Word index) noexcept {
  return at<String>(string).at(index);
}

// Most strings that are compared are short and differ early, so a loop beats the call of memcmp.
Word order_strings(Context& /*context*/, Word left, Word right) noexcept {
  const std::string_view one = at<String>(left).view();
  const std::string_view other = at<String>(right).view();
  const auto [mine, theirs] = std::ranges::mismatch(one, other);
  if (mine == one.end() || theirs == other.end()) return one.size() - other.size();
  return Word{static_cast<unsigned char>(*mine)} - static_cast<unsigned char>(*theirs);
}

Word order_character(Context& /*context*/, Word character, Word string) noexcept {
  return static_cast<Word>(
      primitives::order_of_character(static_cast<char32_t>(character), at<String>(string)));
}

Word find_integer(Context& /*context*/, Word table, Word key) noexcept {
  return word_of(at<Table>(table).find(Value::from_parts(Tag::integer, key)));
}

Word find_string(Context& /*context*/, Word table, Word key) noexcept {
  return word_of(at<Table>(table).find(&at<String>(key)));
}

template <Tag Identical>
Word find_identical_slot(Context& context, Word index, Word key) noexcept {
  return word_of(
      &at<KeyIndex>(index).find(context.runtime, Key::of_identity(Value::from_parts(Identical, key))));
}

template Word find_identical_slot<Tag::integer>(Context&, Word, Word) noexcept;
template Word find_identical_slot<Tag::character>(Context&, Word, Word) noexcept;
template Word find_identical_slot<Tag::object>(Context&, Word, Word) noexcept;

Word find_string_slot(Context& context, Word index, Word key) noexcept {
  return word_of(&at<KeyIndex>(index).find(context.runtime, Key::of(at<String>(key))));
}

Word add_member(Context& /*context*/, Word table, Word name) noexcept {
  return word_of(at<Table>(table).try_add_member(&at<String>(name)));
}

}  // namespace xeval::core::jit::helpers
