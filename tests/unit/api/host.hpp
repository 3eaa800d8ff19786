// What the tests of the public interface share.

#pragma once

#include <catch2/catch.hpp>
#include <xeval/xeval.hpp>

namespace xeval::test {

/// The error that an action must throw.
template <class Action>
Error error_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error;
  }
  FAIL("nothing was thrown");
  return {Error::Kind::usage, ""};
}

inline Error error_in(Engine& engine, std::string_view language, std::string_view text) {
  return error_of([&] { engine.eval(language, text); });
}

struct Customer {
  std::string name;
};

struct Order {
  Order& cancel() {
    is_cancelled = true;
    return *this;
  }
  double share(int parts) const noexcept { return total / parts; }

  double total = 0;
  bool is_cancelled = false;
  Customer customer{};
};

inline void bind_orders(Engine& engine) {
  engine.bind<Customer>("Customer").field("name", &Customer::name);
  engine.bind<Order>("Order")
      .constructor<double>()
      .field("total", &Order::total)
      .field("customer", &Order::customer)
      .property("cancelled", &Order::is_cancelled)
      .method("cancel", &Order::cancel)
      .method("share", &Order::share);
}

}  // namespace xeval::test
