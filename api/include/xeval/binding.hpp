// What scripts see of a host's class.
//
//     engine.bind<Order>("Order").field("total", &Order::total).method("cancel", &Order::cancel);

#pragma once

#include <functional>

#include "xeval/value.hpp"

namespace xeval {

namespace detail {

class HostClass;

enum class Role : std::uint8_t { constructor, method, getter, setter, text };

void add_member(HostClass& klass, Role role, std::string_view name, Function function);
void set_size_function(HostClass& klass, std::function<std::size_t(const void* object)> size);

}  // namespace detail

/// It is good for as long as its engine is. Wherever it takes a member function, it also takes a lambda
/// whose first parameter is a `T&` or a `const T&`.
template <class T>
class Binding {
 public:
  /// Lets scripts make objects by calling the class's name.
  template <class... Parameters>
  Binding& constructor() {
    const auto make = [](Parameters... arguments) { return T(std::forward<Parameters>(arguments)...); };
    return add(detail::Role::constructor, {}, detail::wrap(make));
  }

  /// A member that scripts read and, unless it is const, write.
  template <class Member, class Class>
  Binding& field(std::string_view name, Member Class::*member) {
    add_reader<Member>(name, member);
    if constexpr (std::is_copy_assignable_v<Member>) {
      const auto write = [member](T& object, const Value& value) {
        object.*member = detail::read_item<Member>(value);
      };
      add(detail::Role::setter, name, detail::wrap(write));
    }
    return *this;
  }

  /// A member that scripts can only read: a data member, or the answer of a function.
  template <class Getter>
  Binding& property(std::string_view name, Getter getter) {
    if constexpr (std::is_member_object_pointer_v<Getter>) {
      return add_reader<const std::remove_reference_t<std::invoke_result_t<Getter, T&>>>(name, getter);
    } else {
      return add(detail::Role::getter, name, detail::wrap_method<T>(std::move(getter)));
    }
  }

  template <class Getter, class Setter>
  Binding& property(std::string_view name, Getter getter, Setter setter) {
    property(name, std::move(getter));
    return add(detail::Role::setter, name, detail::wrap_method<T>(std::move(setter)));
  }

  /// A second method with the same name is an overload. These names are operators:
  /// `+ - * / % ** == < <= > >= [] []= ()`.
  template <class Method>
  Binding& method(std::string_view name, Method method) {
    return add(detail::Role::method, name, detail::wrap_method<T>(std::move(method)));
  }

  /// What an object prints as.
  template <class Method>
  Binding& text(Method method) {
    return add(detail::Role::text, {}, detail::wrap_method<T>(std::move(method)));
  }

 private:
  friend class Engine;

  explicit Binding(detail::HostClass& klass) : class_(&klass) {}

  Binding& add(detail::Role role, std::string_view name, detail::Function function) {
    detail::add_member(*class_, role, name, std::move(function));
    return *this;
  }

  // A member that is itself an object is not copied, so that `order.customer.name = ...` has its effect.
  template <class Member, class Pointer>
  Binding& add_reader(std::string_view name, Pointer member) {
    const auto read = [member](const Value& whole) {
      const Member& part = whole.as<const T&>().*member;
      if constexpr (detail::Convert<std::remove_const_t<Member>>::is_host_class) {
        return detail::make_part(whole, detail::describe(const_cast<Member*>(std::addressof(part))));
      } else {
        return Value(part);
      }
    };
    return add(detail::Role::getter, name, detail::wrap(read));
  }

  detail::HostClass* class_;
};

}  // namespace xeval
