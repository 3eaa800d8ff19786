// The system's clocks.

#pragma once

#include <chrono>

namespace xeval::core::platform {

/// Seconds since some moment in the past. It never jumps.
double steady_seconds();

std::chrono::system_clock::time_point wall_time();

/// How far the local time zone is ahead of UTC at a moment. It is zero if the system cannot tell.
std::chrono::seconds local_offset(std::chrono::sys_seconds moment);

}  // namespace xeval::core::platform
