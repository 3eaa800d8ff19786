#include "engine/library/printer.hpp"

#include <algorithm>

namespace xeval::core {

/// Notes a container as open, and keeps it alive, for as long as this exists.
class Printer::Opening {
 public:
  Opening(Printer& printer, Value container)
      : printer_(printer), container_(printer.runtime().heap, container) {
    if (is_shallow()) {
      printer.shallow_[printer.depth_] = container.as_object();
    } else {
      if (printer.deep_->is_nil()) printer.deep_ = printer.runtime().table();
      printer.deep_->as<Table>().append(printer.runtime().heap, container, Value::nil());
    }
    ++printer.depth_;
  }
  Opening(const Opening&) = delete;
  Opening& operator=(const Opening&) = delete;

  ~Opening() {
    --printer_.depth_;
    if (!is_shallow()) printer_.deep_->as<Table>().remove(*container_);
  }

 private:
  bool is_shallow() const { return printer_.depth_ < printer_.shallow_.size(); }

  Printer& printer_;
  Handle container_;
};

void Printer::print(Value value) {
  runtime().work(1);
  if (!value.is_object()) {
    write(value);
    return;
  }
  check_stack();
  const Handle held(runtime().heap, value);
  write(value);
}

void Printer::write_list(const List& list, const Brackets& brackets) {
  const auto size = [&] { return list.size(); };
  write_container(&list, brackets, size, [&](std::size_t position) { print(list[position]); });
}

void Printer::write_table(const Table& table, const Brackets& brackets) {
  const auto size = [&] { return table.size(); };
  write_container(&table, brackets, size, [&](std::size_t position) {
    const Table::Entry entry = table.entries()[position];
    const Handle key(runtime().heap, entry.key);
    const Handle value(runtime().heap, entry.value);
    if (!key->is_unset()) {
      write_key(*key);
      out.append(brackets.after_key);
    }
    print(*value);
  });
}

void Printer::write_items(Value container, std::size_t count, const Brackets& brackets,
                          Callback<void(std::size_t)> write_item) {
  const auto size = [&] { return count; };
  write_container(container, brackets, size, write_item);
}

bool Printer::is_open(Value container) const {
  const auto outermost = std::span(shallow_).first(std::min(depth_, shallow_.size()));
  if (std::find(outermost.begin(), outermost.end(), container.as_object()) != outermost.end()) return true;
  return depth_ > shallow_.size() && deep_->as<Table>().find(container) != nullptr;
}

void Printer::write_container(Value container, const Brackets& brackets, Callback<std::size_t()> size,
                              Callback<void(std::size_t)> write_item) {
  if (is_open(container)) {
    out.append(brackets.cycle);
    return;
  }
  if (size() == 0 && !brackets.empty.empty()) {
    out.append(brackets.empty);
    return;
  }
  check_stack();
  const Opening opening(*this, container);
  out.append(brackets.open);
  for (std::size_t position = 0; position < size(); ++position) {
    runtime().work(1);
    if (position > 0) out.append(brackets.separator);
    write_item(position);
  }
  out.append(brackets.close);
}

}  // namespace xeval::core
