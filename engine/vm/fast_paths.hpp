// The common cases of the dispatch loop's handlers, as functions that are inlined into it.

#pragma once

#include "engine/vm/call_stack.hpp"
#include "engine/vm/primitives.hpp"

namespace xeval::core::fast_paths {

using primitives::opened;
using primitives::Verdict;

template <Form F>
[[gnu::always_inline]] inline decltype(auto) right_operand(Value* base, const Instruction& op) {
  if constexpr (F == Form::in_register) {
    return static_cast<const Value&>(register_at(base, op.c));
  } else {
    return Value::from_parts(F == Form::integer ? Tag::integer : Tag::real, op.k);
  }
}

// The second try of a primitive is out of line, to keep the handlers small.
template <Primitive P, Form F>
[[gnu::noinline]] bool arithmetic_on_boxes(Value* base, const Instruction& op) {
  const Value& right = right_operand<F>(base, op);
  return primitives::arithmetic<P>(opened(register_at(base, op.b)), opened(right), register_at(base, op.a));
}

template <Primitive P, Form F>
[[gnu::noinline]] Verdict compare_boxes_or_texts(const Frame& frame, const Instruction& op) {
  const Value& left = register_at(frame.base, op.b);
  const Value& right = right_operand<F>(frame.base, op);
  if (F == Form::in_register && frame.function->routine->language->orders_text_by_code) {
    if (const Verdict verdict = primitives::compare_texts<P>(left, right); verdict != Verdict::unknown)
      return verdict;
  }
  return primitives::compare<P>(opened(left), opened(right));
}

template <Primitive P, Form F>
[[gnu::always_inline]] inline bool arithmetic(Value* base, const Instruction& op) {
  const Value& left = register_at(base, op.b);
  Value& result = register_at(base, op.a);
  if constexpr (F == Form::integer && reciprocal::serves(P)) {
    if (primitives::divide_by_constant<P>(left, op, result)) return true;
  }
  return XEVAL_USUALLY(primitives::arithmetic<P>(left, right_operand<F>(base, op), result)) ||
         arithmetic_on_boxes<P, F>(base, op);
}

template <Primitive P, Form F>
[[gnu::always_inline]] inline Verdict compare(const Frame* frame, Value* base, const Instruction& op) {
  const Verdict verdict = primitives::compare<P>(register_at(base, op.b), right_operand<F>(base, op));
  return XEVAL_USUALLY(verdict != Verdict::unknown) ? verdict : compare_boxes_or_texts<P, F>(*frame, op);
}

/// Does an instruction that cannot jump, if its common case applies.
template <Opcode Code>
[[gnu::always_inline]] inline bool step(Value* base, const Instruction& op) {
  Value& result = register_at(base, op.a);
  if constexpr (Code == Opcode::move) {
    result.assign(register_at(base, op.b));
  } else if constexpr (Code == Opcode::load) {
    result.assign(Value::from_parts(static_cast<Tag>(op.c), op.k));
  } else if constexpr (Code == Opcode::get_field) {
    result.assign(register_at(base, op.b).as<Instance>().field(op.c));
  } else {
    return primitives::arithmetic<primitive_of(Code)>(register_at(base, op.b),
                                                      right_operand<form_of(Code)>(base, op), result);
  }
  return true;
}

/// An object with `count` items behind it, if a free cell is at hand.
template <class T, class Item = Value, class... Arguments>
[[gnu::always_inline]] inline T* try_make(Heap& heap, Class* klass, std::size_t count,
                                          Arguments... arguments) {
  void* cell = heap.try_allocate(sizeof(T) + count * sizeof(Item));
  if (cell == nullptr) [[unlikely]] {
    return nullptr;
  }
  T* object = new (cell) T(arguments...);
  object->klass = klass;
  object->count = static_cast<std::uint32_t>(count);
  object->layout = T::own_layout;
  return object;
}

[[gnu::always_inline]] inline void copy_values(Value* to, const Value* from, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) to[i].assign(from[i]);
}

[[gnu::always_inline]] inline const SendSite::Entry* cached_method(const SendSite& site,
                                                                   const Value& target) {
  const std::uintptr_t key = SendSite::key_of(target);
  if (site.entries[0].key == key) [[likely]] {
    return site.entries.data();
  }
#pragma GCC unroll 4
  for (std::size_t i = 1; i < site.entries.size(); ++i) {
    if (site.entries[i].key == key) return &site.entries[i];
  }
  return nullptr;
}

/// A site that meets more classes than it can remember relies on the runtime's table. A closure may be its
/// own method, which no table says.
[[gnu::noinline]] inline Closure* method_beyond_site(Runtime& runtime, const Frame& frame,
                                                     const SendSite& site, const Value& target) {
  if (!site.is_full() || target.is<Closure>()) return nullptr;
  const Class* klass = site.start != nullptr ? site.start : runtime.class_of(target);
  return runtime.method_cache().plain_method(frame.function->routine->language, klass, site.selector);
}

/// A site knows only classes of Tables, but an object of another layout may have one too.
[[gnu::always_inline]] inline const MemberSite::Entry* cached_member(const MemberSite& site,
                                                                     const Value& object) {
  if (!XEVAL_USUALLY(object.is_object()) || !XEVAL_USUALLY(object.as_object()->layout == Layout::table))
    return nullptr;
#pragma GCC unroll 4
  for (const MemberSite::Entry& entry : site.entries) {
    if (entry.klass == object.as_object()->klass) [[likely]] {
      return &entry;
    }
  }
  return nullptr;
}

[[gnu::always_inline]] inline Value* member_at(const Table& table, std::size_t position, const String* name) {
  const auto entries = table.storage();
  if (!XEVAL_USUALLY(position < entries.size())) return nullptr;
  const Value& key = entries[position].key;
  return XEVAL_USUALLY(key.as_object() == name) && XEVAL_USUALLY(key.is_object()) ? &entries[position].value
                                                                                  : nullptr;
}

inline bool is_quoted_by(const Value& callee, std::size_t index) {
  if (!callee.is<Closure>() || !callee.as<Closure>().routine->has_quoted_parameters) [[likely]] {
    return false;
  }
  const auto& parameters = callee.as<Closure>().routine->signature->parameters;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (i == index || parameters[i].kind == Parameter::Kind::rest) return parameters[i].is_quoted;
  }
  return false;
}

}  // namespace xeval::core::fast_paths
