// Numbers and times with all their digits, for the interfaces to other languages, which have types for them.

#pragma once

#include "engine/library/time/time.hpp"
#include "xeval/value.hpp"

namespace xeval::api {

/// Of two integers in base ten, of which the second is above zero.
Value make_fraction(std::string numerator, std::string denominator);

/// An integer, a decimal or a rational as `-12`, `19.9` or `-1/3`. A host's decimal may have an exponent.
std::string exact_text(const Value& number);

struct Time {
  bool is_instant;
  core::time::Nanos nanos;  ///< An instant's count from 1970 in UTC.
  int offset = 0;           ///< How many seconds an instant's clock is ahead of UTC.
  core::time::Zone::Form form = core::time::Zone::Form::zoned;  ///< A day is at its midnight.
};

/// Throws a usage Error if it is out of range.
Value make_time(const Time& time);

/// Nothing unless it is an instant or a duration.
std::optional<Time> time_of(const Value& value);

}  // namespace xeval::api
