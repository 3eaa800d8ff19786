// The clock, and the Gregorian calendar of the years 1 to 9999.

#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace xeval::core::dates {

/// Milliseconds since 1970 began, on a clock of no particular zone. Every day is equally long.
using Moment = std::int64_t;

inline constexpr std::int64_t second = 1000;
inline constexpr std::int64_t minute = 60 * second;
inline constexpr std::int64_t hour = 60 * minute;
inline constexpr std::int64_t day = 24 * hour;

struct Fields {
  int year;
  int month;  ///< From 1.
  int day;    ///< From 1.
  int hour;
  int minute;
  int second;
  int weekday;  ///< Sunday is 0.
};

Moment utc_now();

/// What a clock in the process's time zone shows at a moment of UTC.
Moment to_local(Moment utc);

/// The start of a day, if there is such a day.
std::optional<Moment> midnight(std::int64_t year, std::int64_t month, std::int64_t day_of_month);

/// The moment `count` units later, if that is still within the calendar.
std::optional<Moment> add(Moment moment, std::int64_t count, std::int64_t unit);

Fields fields_of(Moment moment);

std::string date_text(Moment moment);  ///< "2023-03-04"
std::string time_text(Moment moment);  ///< "09:05:00"
std::string long_text(Moment moment);  ///< "Sat Mar  4 09:05:00 2023"

}  // namespace xeval::core::dates
