// The stock methods of numbers.

#include "engine/library/number/integer.hpp"
#include "engine/library/number/short_digits.hpp"
#include "engine/library/number/write.hpp"
#include "engine/plugin/stock/stock.hpp"
#include "engine/standard/numbers.hpp"
#include "engine/standard/text.hpp"

namespace xeval::core::plugin {
namespace {

Value to_string(Runtime& runtime, number::AnyNumber number) {
  if (number.value.is_int()) return number::integer_string(runtime, number.value.as_int());
  return strings::make(runtime, number::text(runtime, number));
}

Value magnitude(Runtime& runtime, number::AnyNumber value) { return number::abs(runtime, value); }
Value complement(Runtime& runtime, number::AnyInteger value) { return number::bit_not(runtime, value); }

template <Primitive Operation>
constexpr auto on_integers = natives::compute<Operation, number::AnyInteger>;

}  // namespace

constexpr StockRows number_stock = {
    with_intrinsic(Intrinsic::integer_text, with_receiver<to_string>(stock::to_string)),
    with_intrinsic(Intrinsic::absolute, with_receiver<magnitude>(stock::abs)),
    with_receiver<complement>(stock::bit_not),
    with_receiver<on_integers<Primitive::bit_and>>(stock::bit_and),
    with_receiver<on_integers<Primitive::bit_or>>(stock::bit_or),
    with_receiver<on_integers<Primitive::bit_xor>>(stock::bit_xor),
    with_receiver<on_integers<Primitive::shift_left>>(stock::shift_left),
    with_receiver<on_integers<Primitive::shift_right>>(stock::shift_right),
    with_receiver<standard::fixed>(stock::fixed),
    with_receiver<standard::erf>(stock::erf),
    with_receiver<standard::gamma>(stock::gamma),
    with_receiver<standard::expm1>(stock::expm1),
    with_receiver<standard::log1p>(stock::log1p),
    with_receiver<standard::logarithm>(stock::logarithm),
    with_receiver<standard::to_radix>(stock::to_radix),
    with_receiver<standard::from_radix>(stock::from_radix),
    with_receiver<standard::to_number>(stock::to_number),
    without_receiver<standard::random>(stock::random),
    without_receiver<standard::seed_random>(stock::seed_random),
};

}  // namespace xeval::core::plugin
