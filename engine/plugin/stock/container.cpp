// The stock methods of lists, dictionaries and any other container.

#include "engine/interop/values.hpp"
#include "engine/library/natives.hpp"
#include "engine/plugin/stock/stock.hpp"
#include "engine/standard/containers.hpp"

namespace xeval::core::plugin {
namespace {

Result append(Leaf& leaf, List& list, Value item) {
  if (!interop::is_resizable(leaf, list)) return leaf.fail(errors::fixed_length, &list);
  list.push(leaf.heap(), item);
  return &list;
}

Result append_all(Leaf& leaf, List& list, Values items) {
  if (!interop::is_resizable(leaf, list)) return leaf.fail(errors::fixed_length, &list);
  list.append(leaf.heap(), items);
  return &list;
}

std::size_t count(const Table& table) { return table.size(); }

Value remove_key(Runtime& runtime, Table& table, const Text& key) {
  runtime.work(key.view().size());
  const Value old = table.remove(strings::whole(runtime, key));
  return old.is_unset() ? Value::nil() : old;
}

}  // namespace

constexpr StockRows container_stock = {
    with_intrinsic(Intrinsic::list_size, with_receiver<natives::list_size>(stock::size)),
    with_intrinsic(Intrinsic::list_append, repeatable(with_receiver<append>(stock::append))),
    repeatable(with_receiver<append_all>(stock::append_all)),
    with_receiver<count>(stock::count),
    with_receiver<remove_key>(stock::remove_key),
    with_receiver<standard::all>(stock::all),
    with_receiver<standard::any>(stock::any),
    with_receiver<standard::count_if>(stock::count_if),
    with_receiver<standard::filter>(stock::filter),
    with_receiver<standard::map>(stock::map),
    with_receiver<standard::sum>(stock::sum),
    with_receiver<standard::least>(stock::min),
    with_receiver<standard::greatest>(stock::max),
    with_receiver<standard::sorted>(stock::sorted),
    with_receiver<standard::reversed>(stock::reversed),
    with_receiver<standard::distinct>(stock::distinct),
    with_receiver<standard::join_items>(stock::join_items),
    with_receiver<standard::has>(stock::has),
    with_receiver<standard::keys>(stock::keys),
    with_receiver<standard::values>(stock::values),
    with_receiver<standard::remove_at>(stock::remove_at),
};

}  // namespace xeval::core::plugin
