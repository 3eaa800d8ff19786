// Between the types of <chrono> and the library's instants and durations.

#include <cmath>

#include "api/errors.hpp"
#include "api/exact.hpp"
#include "api/nodes.hpp"
#include "engine/library/time/text.hpp"
#include "engine/standard/values.hpp"
#include "xeval/detail/access.hpp"

namespace xeval {

using core::time::Nanos;
using core::time::Zone;

namespace {

api::Time instant_at(Nanos nanos, const Zone& zone) {
  const bool has_left_day = zone.form() == Zone::Form::day && nanos % core::time::day != 0;
  return {true, nanos, zone.offset_at(nanos), has_left_day ? Zone::Form::clock : zone.form()};
}

}  // namespace

Value api::make_time(const Time& time) {
  const bool exists = time.is_instant ? core::time::Instant::of(time.nanos).has_value()
                                      : core::time::Duration::of(time.nanos).has_value();
  constexpr int day = 24 * 60 * 60;
  if (!exists || time.offset <= -day || time.offset >= day)
    refuse_usage(std::string(core::errors::time_out_of_range.wording));
  const Zone zone = time.form == Zone::Form::zoned ? Zone::fixed(time.offset) : Zone::unstated(time.form);
  return detail::Access::make(Value::Kind::object, 0,
                              std::make_shared<detail::TimeNode>(time.nanos, time.is_instant, zone));
}

std::optional<api::Time> api::time_of(const Value& value) {
  if (const auto* node = detail::node_as<detail::TimeNode>(value))
    return node->is_instant ? instant_at(node->nanos, node->zone) : Time{false, node->nanos};
  const auto* node = detail::node_as<detail::HeldNode>(value);
  if (node == nullptr) return {};
  node->held.state();  // It throws if the engine has ended.
  if (const auto* instant = (*node->held).to<core::standard::Instant>())
    return instant_at(instant->value.nanos, instant->value.zone);
  if (const auto* length = (*node->held).to<core::standard::Duration>())
    return Time{false, length->value.nanos};
  return {};
}

}  // namespace xeval

namespace xeval::detail {

std::string TimeNode::text() const {
  return is_instant ? core::time::iso_text(core::time::Instant{nanos, zone})
                    : core::time::text(core::time::Duration{nanos});
}

Value make_time(long double count, const Ticks& ticks) {
  const Nanos tick = ticks.numerator * core::time::second;
  const long double roughly = std::round(count * static_cast<long double>(tick) / ticks.denominator);
  if (!(std::abs(roughly) < 1e21L)) api::refuse_usage(std::string(core::errors::time_out_of_range.wording));
  return api::make_time({ticks.is_instant, ticks.is_whole
                                               ? static_cast<Nanos>(count) * tick / ticks.denominator
                                               : static_cast<Nanos>(roughly)});
}

std::optional<long double> ticks_of(const Value& value, const Ticks& ticks) {
  const std::optional<api::Time> time = api::time_of(value);
  const Nanos tick = ticks.numerator * core::time::second;
  Nanos scaled = 0;
  if (!time || time->is_instant != ticks.is_instant) return {};
  if (__builtin_mul_overflow(time->nanos, Nanos{ticks.denominator}, &scaled)) return {};
  if (!ticks.is_whole) return static_cast<long double>(scaled) / static_cast<long double>(tick);
  if (scaled % tick != 0) return {};
  return static_cast<long double>(scaled / tick);  // NOLINT(bugprone-integer-division)
}

}  // namespace xeval::detail
