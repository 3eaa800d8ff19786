#include "engine/library/dates.hpp"

#include <fmt/core.h>

#include <array>
#include <chrono>

#include "engine/platform/clock.hpp"

namespace xeval::core::dates {
namespace {

namespace chrono = std::chrono;
using Point = chrono::sys_time<chrono::milliseconds>;

constexpr int last_year = 9999;

constexpr Moment moment_of(Point point) { return point.time_since_epoch().count(); }
constexpr Point point_of(Moment moment) { return Point(chrono::milliseconds(moment)); }

constexpr Moment start_of_year(int year) { return moment_of(chrono::sys_days(chrono::year(year) / 1 / 1)); }

}  // namespace

Moment utc_now() { return moment_of(chrono::floor<chrono::milliseconds>(platform::wall_time())); }

Moment to_local(Moment utc) {
  return utc + platform::local_offset(chrono::floor<chrono::seconds>(point_of(utc))).count() * second;
}

std::optional<Moment> midnight(std::int64_t year, std::int64_t month, std::int64_t day_of_month) {
  // The calendar's types are narrow, and would wrap a large number round to a valid one.
  if (year < 1 || year > last_year || month < 1 || month > 12 || day_of_month < 1 || day_of_month > 31)
    return {};
  const auto date =
      chrono::year(static_cast<int>(year)) / static_cast<int>(month) / static_cast<int>(day_of_month);
  return date.ok() ? std::optional(moment_of(chrono::sys_days(date))) : std::nullopt;
}

std::optional<Moment> add(Moment moment, std::int64_t count, std::int64_t unit) {
  std::int64_t span = 0;
  if (__builtin_mul_overflow(count, unit, &span) || __builtin_add_overflow(moment, span, &moment)) return {};
  if (moment < start_of_year(1) || moment >= start_of_year(last_year + 1)) return {};
  return moment;
}

Fields fields_of(Moment moment) {
  const auto start = chrono::floor<chrono::days>(point_of(moment));
  const chrono::year_month_day date(start);
  const chrono::hh_mm_ss time(point_of(moment) - start);
  return {.year = static_cast<int>(date.year()),
          .month = static_cast<int>(static_cast<unsigned>(date.month())),
          .day = static_cast<int>(static_cast<unsigned>(date.day())),
          .hour = static_cast<int>(time.hours().count()),
          .minute = static_cast<int>(time.minutes().count()),
          .second = static_cast<int>(time.seconds().count()),
          .weekday = static_cast<int>(chrono::weekday(start).c_encoding())};
}

std::string date_text(Moment moment) {
  const Fields fields = fields_of(moment);
  return fmt::format("{:04}-{:02}-{:02}", fields.year, fields.month, fields.day);
}

std::string time_text(Moment moment) {
  const Fields fields = fields_of(moment);
  return fmt::format("{:02}:{:02}:{:02}", fields.hour, fields.minute, fields.second);
}

std::string long_text(Moment moment) {
  static constexpr std::array weekdays{"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
  static constexpr std::array months{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                     "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  const Fields fields = fields_of(moment);
  return fmt::format("{} {} {:2} {} {:04}", weekdays[fields.weekday], months[fields.month - 1], fields.day,
                     time_text(moment), fields.year);
}

}  // namespace xeval::core::dates
