#include "engine/library/lists.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace xeval::core::lists {
namespace {

/// How many items are copied between two looks at the clock.
constexpr std::size_t batch = std::size_t{1} << 12;

void append_in_batches(Runtime& runtime, List& list, Values items) {
  for (std::size_t done = 0; done < items.size(); done += batch) {
    const Values next = items.subspan(done, std::min(batch, items.size() - done));
    runtime.work(next.size());
    list.append(runtime.heap, next);
  }
}

/// A list of `item_at(0)`, `item_at(1)` and so on.
template <class ItemAt>
List* generate(Runtime& runtime, std::size_t size, const ItemAt& item_at) {
  List* list = runtime.list(size);
  for (std::size_t position = 0; position < size; ++position) {
    runtime.work(1);
    list->push(runtime.heap, item_at(position));
  }
  return list;
}

void flatten_into(Runtime& runtime, List& flat, Values items) {
  check_stack();
  for (const Value item : items) {
    runtime.work(1);
    if (const List* inner = item.to<List>()) {
      flatten_into(runtime, flat, inner->items());
    } else {
      flat.push(runtime.heap, item);
    }
  }
}

Value key_of(const Table::Entry& entry) { return entry.key.is_unset() ? Value::nil() : entry.key; }

}  // namespace

List* filled(Runtime& runtime, std::size_t size, Value filler) {
  List* list = runtime.list(size);
  while (list->size() < size) {
    const std::size_t added = std::min(batch, size - list->size());
    runtime.work(added);
    list->resize(runtime.heap, list->size() + added, filler);
  }
  return list;
}

List* copy(Runtime& runtime, Values items) { return join(runtime, items, {}); }

List* join(Runtime& runtime, Values left, Values right) {
  List* list = runtime.list(left.size() + right.size());
  append_in_batches(runtime, *list, left);
  append_in_batches(runtime, *list, right);
  return list;
}

List* pick(Runtime& runtime, Values items, std::span<const std::size_t> positions) {
  return generate(runtime, positions.size(), [&](std::size_t nth) { return items[positions[nth]]; });
}

List* flatten(Runtime& runtime, Values items) {
  List* flat = runtime.list(items.size());
  flatten_into(runtime, *flat, items);
  return flat;
}

void insert(Runtime& runtime, List& list, std::size_t position, Values items) {
  const bool are_own = std::greater_equal<const Value*>()(items.data(), list.begin()) &&
                       std::less<const Value*>()(items.data(), list.end());
  if (are_own) items = copy(runtime, items)->items();

  const std::size_t old_size = list.size();
  runtime.work(old_size - position + items.size());
  list.resize(runtime.heap, old_size + items.size());
  std::copy_backward(list.begin() + position, list.begin() + old_size, list.end());
  std::copy(items.begin(), items.end(), list.begin() + position);
}

Value remove(Runtime& runtime, List& list, std::size_t position) {
  const Value item = list[position];
  remove_range(runtime, list, position, 1);
  return item;
}

void remove_range(Runtime& runtime, List& list, std::size_t start, std::size_t count) {
  if (start == 0) {
    list.drop_front(count);
    return;
  }
  runtime.work(list.size() - start - count);
  std::copy(list.begin() + start + count, list.end(), list.begin() + start);
  list.resize(runtime.heap, list.size() - count);
}

void remove_each(Runtime& runtime, List& list, std::span<const std::size_t> positions) {
  if (positions.size() == 1) {
    remove_range(runtime, list, positions[0], 1);
    return;
  }
  runtime.work(list.size() + positions.size());
  // No list holds an unset value otherwise, so it can mark the items that go.
  for (const std::size_t position : positions) list[position] = Value::unset();
  const Value* end = std::remove_if(list.begin(), list.end(), [](Value item) { return item.is_unset(); });
  list.resize(runtime.heap, static_cast<std::size_t>(end - list.begin()));
}

void reverse(Runtime& runtime, std::span<Value> items) {
  for (std::size_t position = 0; position < items.size() / 2; ++position) {
    runtime.work(1);
    std::swap(items[position], items[items.size() - 1 - position]);
  }
}

List* keys(Runtime& runtime, const Table& table) {
  const auto entries = table.entries();
  return generate(runtime, entries.size(), [&](std::size_t nth) { return key_of(entries[nth]); });
}

List* pairs(Runtime& runtime, const Table& table) {
  const auto entries = table.entries();
  return generate(runtime, entries.size(), [&](std::size_t nth) {
    return runtime.list(std::array{key_of(entries[nth]), entries[nth].value});
  });
}

Table* copy(Runtime& runtime, const Table& table) {
  Table* twin = Table::make(runtime.heap, table.klass, table.size());
  for (const Table::Entry& entry : table.entries()) {
    runtime.work(1);
    twin->append(runtime.heap, entry.key, entry.value);
  }
  return twin;
}

}  // namespace xeval::core::lists
