#include "grammars/elena/lowering/names.hpp"

namespace xeval::core::elena {

std::string Names::spelling(std::string_view word) const {
  return std::string(word).append(is_private(word) ? private_mark() : "");
}

MessageName Names::name_of(Syntax message) const {
  const bool has_word = message.is(Kind::message);
  const Syntax parts = message.after(has_word ? 1 : 0);
  MessageName name = MessageName::start(has_word ? spelling(message[0].text()) : "eval", parts.empty());
  for (const Syntax part : parts) {
    if (part.is(Kind::open_list)) {
      name.is_open = true;
    } else if (part.is(Kind::subject)) {
      if (part[0].text().starts_with("out'")) reject(part, "an '&out' parameter is not supported");
      name.add_subject(spelling(part[0].text()));
      name.count += static_cast<int>(part.size()) - 1;
    } else {
      ++name.count;
    }
  }
  return name;
}

}  // namespace xeval::core::elena
