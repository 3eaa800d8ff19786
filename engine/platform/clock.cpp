#include "engine/platform/clock.hpp"

#include <ctime>

namespace xeval::core::platform {

double steady_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

std::chrono::system_clock::time_point wall_time() { return std::chrono::system_clock::now(); }

std::chrono::seconds local_offset(std::chrono::sys_seconds moment) {
  const std::time_t seconds = moment.time_since_epoch().count();
  std::tm local{};
  return std::chrono::seconds(localtime_r(&seconds, &local) != nullptr ? local.tm_gmtoff : 0);
}

}  // namespace xeval::core::platform
