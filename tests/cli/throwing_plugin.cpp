// A plugin whose exceptions cross between its C++ runtime and the command's, in both directions.

#include <stdexcept>
#include <xeval/language/plugin.hpp>
#include <xeval/xeval.hpp>

XEVAL_PLUGIN(engine) {
  engine.define("fail", [](const std::string& why) -> int { throw std::runtime_error(why); });
  engine.define("parse", [](const std::string& digits) { return std::stoi(digits); });
  engine.define("guard", [](const xeval::Value& action) -> std::string {
    try {
      return action.call().to_string();
    } catch (const xeval::Error& error) {
      return error.message() + ", " + std::to_string(std::uncaught_exceptions()) + " in flight";
    }
  });
}
