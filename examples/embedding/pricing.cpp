// Pricing rules over a host's own objects. Each team writes its rule in the language it likes, and money
// stays exact throughout.

#include <iostream>
#include <string>
#include <vector>
#include <xeval/xeval.hpp>

namespace {

struct Customer {
  std::string name;
  int years = 0;
};

struct Order {
  void add_note(const std::string& note) { notes.push_back(note); }

  Customer customer;
  xeval::Decimal total;
  int items = 0;
  int percent_off = 0;
  std::vector<std::string> notes{};
};

constexpr auto loyalty = R"(
    if (order.customer.years >= loyal_years) {
        order.percent_off += 5
        order.note('loyal customer')
    })";

constexpr auto bulk = R"(
    if order.items >= 10 then
        order.percent_off := order.percent_off + 10;
        order.note('bulk order');
    end;)";

constexpr auto price = "=ROUND(total * (100 - percent_off) / 100 * (1 + vat), 2)";

}  // namespace

int main() {
  xeval::Engine engine;
  engine.bind<Customer>("Customer").property("name", &Customer::name).property("years", &Customer::years);
  engine.bind<Order>("Order")
      .property("customer", &Order::customer)
      .property("items", &Order::items)
      .field("percent_off", &Order::percent_off)
      .method("note", &Order::add_note);
  engine.set_read_only("loyal_years", 3);
  engine.set_read_only("vat", xeval::Decimal{"0.19"});

  // A mistake in a rule is found here, before any order is touched.
  const std::vector rules{engine.compile("gura", loyalty, "loyalty.gura"),
                          engine.compile("dict", bulk, "bulk.dict")};
  const xeval::Script pricing = engine.compile("sheet", price, "price.sheet");

  std::vector<Order> orders{
      {{"Ada", 7}, {"19.90"}, 1}, {{"Bob", 1}, {"250.00"}, 12}, {{"Cy", 3}, {"0.30"}, 30}};
  for (Order& order : orders) {
    for (const xeval::Script& rule : rules) rule.run({{"order", std::ref(order)}});
    const xeval::Value due = pricing.run({{"total", order.total}, {"percent_off", order.percent_off}});

    std::cout << order.customer.name << " pays " << due.as<xeval::Decimal>().text;
    for (const std::string& note : order.notes) std::cout << ", " << note;
    std::cout << '\n';
  }
}
