// What a name means in a rule of CEL.

#include "tests/unit/api/rule/rules.hpp"

namespace xeval::test {
namespace {

using Texts = std::vector<std::string>;

TEST_CASE("a missing input is not taken for the type of its name", "[rule]") {
  if (!has_language("cel")) return;
  for (const char* text : {"type != 'admin'", "type", "!(type in ['a'])", "type != x", "type.size() == 1",
                           "type(x) == int && type != 'admin'"}) {
    CAPTURE(text);
    const Rule rule = Rule::compile("cel", text);
    CHECK(rule.paths().front() == "type");
    CHECK(rule.try_evaluate_json(R"({"x": 1})").error().message() == "'type' has no value");
  }
  const Schema open = Schema::from_json(R"({"additionalProperties": true})");
  CHECK(Rule::compile("cel", "type != 'a'", {.schema = open}).evaluate({{"type", "b"}}).as<bool>());
}

TEST_CASE("data cannot change what a type is compared with", "[rule]") {
  if (!has_language("cel")) return;
  for (const char* text : {"type(x) == string", "string == type(x)", "type(x) in [int, string]"}) {
    const Rule rule = Rule::compile("cel", text);
    CHECK(rule.paths() == Texts{"x"});
    CHECK(rule.evaluate_json(R"({"x": "a", "string": 1})").as<bool>());
  }
  const Rule bound = Rule::compile("cel", "cel.bind(t, type(x), t == string)");
  CHECK(bound.paths() == Texts{"string", "x"});
  CHECK(bound.evaluate({{"x", "a"}}).as<bool>());
}

TEST_CASE("the host's inputs and functions may have dots, and the longest name wins", "[rule]") {
  if (!has_language("cel")) return;
  const RuleOptions options{
      .inputs = {"request", "request.path"},
      .functions = {{"paths.depth", [](std::string_view path) { return std::ranges::count(path, '/'); }}}};
  const Rule rule = Rule::compile("cel", "paths.depth(request.path) + request.n", options);
  CHECK(rule.paths() == Texts{"request.n", "request.path"});
  CHECK(rule(std::map<std::string, int>{{"n", 10}, {"path", 0}}, "/a/b").as<int>() == 12);
}

TEST_CASE("a field may be escaped as Kubernetes does, if the schema has it", "[rule]") {
  if (!has_language("cel")) return;
  const Schema schema = Schema::from_json(
      R"({"properties": {"self": {"properties": {"namespace": {}, "a-b": {}, "__c__": {}, "c": {}}}}})");
  const Rule rule =
      Rule::compile("cel", "has(self.__namespace__) ? self.a__dash__b + self.__c__ : 0", {.schema = schema});
  CHECK(rule.paths() == Texts{"self.__c__", "self.a-b", "self.namespace"});
  CHECK(rule.evaluate_json(R"({"self": {"namespace": "x", "a-b": 1, "__c__": 2, "c": 9}})").as<int>() == 3);
}

TEST_CASE("the habits of other languages get a hint", "[rule]") {
  if (!has_language("cel")) return;
  for (const auto& [text, hint] :
       std::map<std::string, std::string>{{"user.roles.any(r, r == 'a')", "'exists'?"},
                                          {"len(user.name)", "'size'?"},
                                          {"user.roles.contains('a')", "'in'?"},
                                          {"user.roles.all(r => r)", "all(x, x > 0)"}}) {
    CHECK_THAT(mistake_in("cel", text), Catch::Contains(hint));
  }
}

}  // namespace
}  // namespace xeval::test
