// One of the libraries that are timed, and the loop that times them all alike.

#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <string>

namespace bench {

inline constexpr std::array<const char*, 7> variable_names{"a", "b", "c", "x", "y", "z", "w"};

class Contender {
 public:
  Contender() = default;
  Contender(const Contender&) = delete;
  Contender& operator=(const Contender&) = delete;
  virtual ~Contender() = default;

  /// From the text to a formula that can be evaluated. Throws if the library refuses it.
  virtual void compile(const std::string& text) = 0;

  /// Evaluates it twice as many times, and gives the last result for each of the two sets of values.
  virtual std::array<double, 2> repeat(std::size_t turns) = 0;

 protected:
  // Summing the results, or swapping the variables in place, would chain the turns and hide short times.
  template <class Evaluate>
  std::array<double, 2> repeat_with(std::size_t turns, const Evaluate& evaluate) {
    volatile double first = 0;
    volatile double second = 0;
    for (std::size_t turn = 0; turn < turns; ++turn) {
      store(1.1, 2.2, 2.123456, 3.123456);
      first = evaluate();
      store(2.2, 1.1, 3.123456, 2.123456);
      second = evaluate();
    }
    return {first, second};
  }

  std::array<double, variable_names.size()> values_{1.1, 2.2, 3.3, 2.123456, 3.123456, 4.123456, 5.123456};

 private:
  void store(double a, double b, double x, double y) {
    values_[0] = a;
    values_[1] = b;
    values_[3] = x;
    values_[4] = y;
  }
};

/// Null unless the benchmark was built with ExprTk's header.
std::unique_ptr<Contender> make_exprtk();

}  // namespace bench
