// Instants, durations, zones and the Gregorian calendar, as plain values.
//
// An instant is a point in time, from the year 1 to 9999 of UTC, with the zone whose clock shows it. The zone
// decides its fields and its text, and has no part in comparing. There are no leap seconds.
//
// A function answers nothing where its result would not exist or would be out of range.

#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace xeval::core::time {

/// A count of nanoseconds. 64 bits would hold only 292 years.
using Nanos = __int128;

inline constexpr Nanos microsecond = 1000;
inline constexpr Nanos millisecond = 1000 * microsecond;
inline constexpr Nanos second = 1000 * millisecond;
inline constexpr Nanos minute = 60 * second;
inline constexpr Nanos hour = 60 * minute;
inline constexpr Nanos day = 24 * hour;
inline constexpr Nanos week = 7 * day;

/// How many whole units there are, rounded down, and what is left over, which is never negative.
constexpr Nanos floor_units(Nanos nanos, Nanos unit) { return nanos / unit - (nanos % unit < 0 ? 1 : 0); }
constexpr Nanos past_units(Nanos nanos, Nanos unit) { return nanos - floor_units(nanos, unit) * unit; }

/// Elapsed time, of at most 10,000 years either way.
struct Duration {
  static std::optional<Duration> of(Nanos nanos);

  /// The length in a unit, such as `hour`.
  double in(Nanos unit) const;

  friend auto operator<=>(const Duration&, const Duration&) = default;

  Nanos nanos = 0;
};

/// A rule for the offset of a clock from UTC. By default it is UTC.
class Zone {
 public:
  /// So many seconds ahead of UTC, which must be less than a day either way.
  static Zone fixed(int offset);

  /// "UTC", an offset such as "+05:30", "local", or a name of the system's database such as "Europe/Berlin".
  /// The last two load cctz at their first use, and throw a std::runtime_error if it is not installed.
  static std::optional<Zone> named(std::string_view name);

  /// What `named` takes for this zone.
  std::string name() const;

  /// In seconds, at a time that is counted from 1970 in UTC.
  int offset_at(Nanos since_epoch) const;
  std::string abbreviation_at(Nanos since_epoch) const;

  /// The offset when the zone's own clock shows this time. If a change of the clocks skips or repeats the
  /// time, it is the offset from before the change.
  int offset_when_showing(Nanos on_clock) const;

  /// A host may give a time without a zone, or a mere day. Scripts take those as UTC, and the zone notes the
  /// form so that the host gets the same back.
  enum class Form : std::uint8_t { zoned, clock, day };
  static Zone unstated(Form form);
  Form form() const { return form_; }

  struct Rules;

 private:
  const Rules* rules_ = nullptr;  // Null for a fixed offset. Rules last as long as the process.
  int offset_ = 0;
  Form form_ = Form::zoned;
};

/// What a calendar and a clock show.
struct Civil {
  std::int64_t year = 1970;
  std::int64_t month = 1;  ///< From 1.
  std::int64_t day = 1;    ///< From 1.
  std::int64_t hour = 0;
  std::int64_t minute = 0;
  std::int64_t second = 0;
  std::int64_t nanosecond = 0;
};

struct Fields : Civil {
  std::int64_t weekday = 0;      ///< Monday is 1, and Sunday 7.
  std::int64_t day_of_year = 0;  ///< From 1.
  std::int64_t week = 0;         ///< Of ISO 8601, from 1.
  std::int64_t week_year = 0;    ///< The year that this week counts for.
  std::int64_t offset = 0;       ///< Seconds ahead of UTC.
};

enum class Period : std::uint8_t { second, minute, hour, day, week, month, quarter, year };

struct Instant {
  static Instant now(Zone zone = {});
  static std::optional<Instant> of(Nanos since_epoch, Zone zone = {});

  /// Every field must be in its range: there is no 30 February, and no 24:00.
  static std::optional<Instant> of(const Civil& civil, Zone zone = {});

  Fields fields() const;

  /// Whole seconds since 1970, rounded down.
  std::int64_t unix_seconds() const { return static_cast<std::int64_t>(floor_units(nanos, second)); }

  std::optional<Instant> plus(Duration elapsed) const { return of(nanos + elapsed.nanos, zone); }

  /// These two keep the time on the clock, so a day may have 23 hours. A month that is too short for the day
  /// gives its last.
  std::optional<Instant> plus_days(std::int64_t count) const;
  std::optional<Instant> plus_months(std::int64_t count) const;

  /// The first instant of the period that this one lies in. A week starts on Monday.
  std::optional<Instant> start_of(Period period) const;

  /// The number of its date in its zone. 1 January 1970 is 0.
  std::int64_t day_number() const;

  friend Duration operator-(const Instant& left, const Instant& right) { return {left.nanos - right.nanos}; }
  friend bool operator==(const Instant& left, const Instant& right) { return left.nanos == right.nanos; }
  friend auto operator<=>(const Instant& left, const Instant& right) { return left.nanos <=> right.nanos; }

  Nanos nanos = 0;  ///< Since 1970 began in UTC.
  Zone zone{};
};

/// The month must be from 1 to 12.
int days_in_month(std::int64_t year, std::int64_t month);

}  // namespace xeval::core::time
