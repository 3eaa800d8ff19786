// ExprTk as a contender. It takes minutes to compile, so it has a file to itself that nothing else changes.

#include "contender.hpp"

#ifdef EXPRTK_HEADER

#include <numbers>
#include <stdexcept>

#include EXPRTK_HEADER

namespace bench {
namespace {

class Exprtk final : public Contender {
 public:
  Exprtk() {
    for (std::size_t i = 0; i < values_.size(); ++i) symbols_.add_variable(variable_names[i], values_[i]);
    symbols_.add_constant("e", std::numbers::e);
    symbols_.add_constants();
    expression_.register_symbol_table(symbols_);
  }

  void compile(const std::string& text) override {
    if (!parser_.compile(text, expression_)) throw std::runtime_error(parser_.error());
  }

  std::array<double, 2> repeat(std::size_t turns) override {
    return repeat_with(turns, [this] { return expression_.value(); });
  }

 private:
  exprtk::symbol_table<double> symbols_;
  exprtk::expression<double> expression_;
  exprtk::parser<double> parser_;
};

}  // namespace

std::unique_ptr<Contender> make_exprtk() { return std::make_unique<Exprtk>(); }

}  // namespace bench

#else

std::unique_ptr<bench::Contender> bench::make_exprtk() { return nullptr; }

#endif
