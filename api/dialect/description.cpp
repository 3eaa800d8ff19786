#include "api/dialect/description.hpp"

#include "api/bridge.hpp"
#include "api/host_call_scope.hpp"
#include "engine/text/utf8.hpp"

namespace xeval::api {

namespace elam = core::elam;

void describing(const std::function<void()>& action) {
  const HostCallScope scope;
  try {
    action();
  } catch (const elam::DialectError& error) {
    throw Error(Error::Kind::syntax, error.message(0));
  } catch (const core::Rejection& rejection) {
    throw to_error(rejection.diagnostic());
  } catch (const core::LimitReached& limit) {
    throw Error(Error::Kind::limit, limit.what());
  }
}

Dialect& replace(Dialect& dialect, const std::function<elam::DialectPtr()>& make) {
  auto& data = detail::Access::data(dialect);
  auto changed = std::make_shared<detail::DialectData>(*data);
  describing([&] { changed->description = make(); });
  changed->is_shipped = false;
  data = std::move(changed);
  return dialect;
}

Dialect& change(Dialect& dialect,
                const std::function<void(elam::DialectBuilder&, const elam::Dialect&)>& edit) {
  return replace(dialect, [&] {
    elam::DialectBuilder builder(description_of(dialect));
    edit(builder, *description_of(dialect));
    return builder.build();
  });
}

std::string checked_text(std::string_view text, const elam::Key& key) {
  if (core::utf8::find_invalid(text) != std::string_view::npos) {
    throw elam::DialectError(key, "this text is not valid UTF-8");
  }
  return std::string(text);
}

}  // namespace xeval::api
