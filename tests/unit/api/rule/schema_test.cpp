// Schemas: what they say, what compiling finds with one, and what an evaluation makes of its inputs.

#include "tests/unit/api/rule/rules.hpp"

namespace xeval::test {
namespace {

using Catch::Contains;

TEST_CASE("a schema has unknown fields, wrong types and wrong counts found at compile time", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  CHECK(mistake_in(language, "user.agee >= 18") == "rule:1:6: user has no field 'agee'; did you mean 'age'?");
  CHECK(mistake_in(language, "1 < usr.age") == "rule:1:5: unknown variable 'usr'; did you mean 'user'?");
  CHECK_THAT(mistake_in(language, "items[0].prize > 1"),
             Contains("1:10") && Contains("did you mean 'price'?"));
  CHECK_THAT(mistake_in(language, "user.age.years"), Contains("rule:1:10: ") && Contains("no field 'years'"));
  CHECK(mistake_in(language, "labels.anything == 'x' && extra.a.b[0] > 1 && user.nick == null") ==
        "it compiles");

  const RuleOptions options{
      .schema = shop(),
      .functions = {{"initial", [](const std::string& name) { return name.substr(0, 1); }}},
      .result = Value::Kind::boolean};
  const auto cause_of = [&](std::string_view text) {
    const Result<Rule> rule = Rule::try_compile(language, text, options);
    return !rule && rule.error().kind() == Error::Kind::syntax ? rule.error().cause() : Error::Cause::none;
  };
  for (const char* text :
       {"'a' * 2 > 1", "user.name > 18", "user.age == '18'", "labels.team - 1 > 0", "user.name",
        "initial(user.age) == 'A'", "initial(user.name) > 1", "1 in user.roles", "-user.name > 0"}) {
    CAPTURE(text);
    CHECK(cause_of(text) == Error::Cause::type_mismatch);
  }
  CHECK(mistake_in(language, "initial() == 'A'", options) == "rule:1:1: 'initial' takes 1 argument, not 0");
  CHECK(cause_of("user.name.initial(1) == 'A'") == Error::Cause::argument_list);
  CHECK_THAT(mistake_in(language, "initail(user.name) == 'A'", options), Contains("did you mean 'initial'?"));
  CHECK(outcome(Rule::compile(language, "user.name.initial() == 'A'", options)) == "true");
}

TEST_CASE("without a schema those are errors of the run", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  const RuleOptions options{.functions = {{"one", [] { return 1; }}}};
  for (const char* text : {"'a' * 2 > 1", "user.agee > 1", "one(2)"})
    CHECK(Rule::compile(language, text, options).try_evaluate_json(request).error().kind() ==
          Error::Kind::runtime);
}

TEST_CASE("a rule tells the paths that it reads", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  const RuleOptions options = GENERATE(RuleOptions{}, RuleOptions{.schema = shop()});
  const auto paths_of = [&](std::string_view text) { return Rule::compile(language, text, options).paths(); };
  using Paths = std::vector<std::string>;
  CHECK(paths_of("'admin' in user.roles && user.age >= 18 && user.age < 99") ==
        Paths{"user.age", "user.roles"});
  CHECK(paths_of("items[user.age].price > 1.0 && 'a' in labels") == Paths{"items", "labels", "user.age"});
  CHECK(paths_of("extra.a.b == extra") == Paths{"extra", "extra.a.b"});
  CHECK(paths_of("1 < 2").empty());
}

TEST_CASE("an evaluation checks what it reads against the schema, and nothing else", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  const Rule rule =
      Rule::compile(language, "user.age >= 18 && items[0].price * 1.5 > 5.0", {.schema = shop()});
  CHECK(rule.evaluate_json(R"({"user": {"age": 18.0, "name": 7, "new": 1}, "items": [{"price": 4}]})")
            .as<bool>());
  const auto complaint = [&](std::string_view body) {
    return rule.try_evaluate_json(body).error().message();
  };
  CHECK(complaint(R"({"user": {"age": "34"}})") ==
        "the input user.age must be an integer, but is the string '34'");
  CHECK(complaint(R"({"user": {"age": 1.5}})") == "the input user.age must be an integer, but is 1.5");
  CHECK(complaint(R"({"user": []})") == "the input user must be an object, but is a list");
  CHECK(complaint(R"({"user": {"age": 34}, "items": [{"price": {}}]})") ==
        "the input items[0].price must be a number, but is an object");

  const Element wrong = Element::map({{"user", Element::map({{"age", Element::list({})}})}});
  CHECK(Rule::compile(language, "user.age > 1", {.schema = shop()})
            .try_evaluate_tree({ElementReader(), {&wrong}})
            .error()
            .message() == "the input user.age must be an integer, but is a list");

  const Rule created = Rule::compile(language, "user.created", {.schema = shop()});
  CHECK(created.evaluate_json(request).kind() == Value::Kind::object);
  CHECK_THAT(created.try_evaluate_json(R"({"user": {"created": "2024-05-01 10:00"}})").error().message(),
             Contains("must be a timestamp such as"));
}

TEST_CASE("a schema may have references and choices, as generators write them", "[rule]") {
  const RuleOptions options{.schema = Schema::from_json(R"({
    "$ref": "#/$defs/root",
    "$defs": {
      "root": {"properties": {
        "boss": {"anyOf": [{"$ref": "#/$defs/a~1person"}, {"type": "null"}]},
        "pay": {"oneOf": [{"properties": {"iban": {"type": "string"}, "id": {"type": "string"}}},
                          {"properties": {"card": {"type": "integer"}, "id": {"type": "integer"}}}]},
        "staff": {"allOf": [{"$ref": "#/$defs/a~1person"}, {"properties": {"desk": {"enum": [1, 2]}}}]},
        "open": {"properties": {"n": {"type": "integer"}}, "additionalProperties": true},
        "loop": {"$ref": "#/$defs/root/properties/loop"},
        "pair": {"type": "array", "items": [{"type": "string"}, {"type": "integer"}]},
        "either": {"type": ["string", "integer"]}}},
      "a/person": {"type": "object", "properties": {"name": {"type": "string"}, "boss": {"$ref": "#/$defs/a~1person"}}}}})")};
  for (const char* text :
       {"boss.boss.boss.name + 'x'", "pay.iban + pay.id", "pay.card * pay.id", "staff.desk * 2",
        "staff.boss.name", "open.other", "loop.any", "pair[1] * 2", "either * 2"}) {
    CAPTURE(text);
    CHECK(mistake_in("calc", text, options) == "it compiles");
  }
  for (const char* text :
       {"boss.boss.nome", "pay.bic", "pay.iban * 2", "staff.desk == 'a'", "boss.desk", "open.n.m"}) {
    CAPTURE(text);
    CHECK(mistake_in("calc", text, options) != "it compiles");
  }
}

TEST_CASE("a reference is a URI, and what lies in another document may be anything", "[rule]") {
  const RuleOptions options{.schema = Schema::from_json(R"({"$id": "https://example.com/s.json",
    "definitions": {"a b": {"type": "integer"}, "bundled": {"$id": "part.json", "type": "integer"}},
    "properties": {
      "spaced": {"$ref": "#/definitions/a%20b"},
      "whole": {"$ref": "https://example.com/s.json#/definitions/a%20b"},
      "bundled": {"$ref": "part.json"},
      "far": {"$ref": "other.json#/definitions/x"},
      "mixed": {"allOf": [{"$ref": "other.json"}], "properties": {"n": {"type": "integer"}}}}})")};
  CHECK(mistake_in("calc", "spaced + whole + bundled + far.x + mixed.other + mixed.n", options) ==
        "it compiles");
  for (const char* text : {"spaced.x", "whole.x", "bundled.x", "mixed.n.x"})
    CHECK_THAT(mistake_in("calc", text, options), Contains("is an integer"));
}

TEST_CASE("properties and items make no object or list of what is stated to be more", "[rule]") {
  const RuleOptions options{.schema = Schema::from_json(R"({"properties": {
    "a": {"type": ["boolean", "object"], "allOf": [{"properties": {"n": {}}}]},
    "b": {"oneOf": [{"type": "boolean"}, {"type": "object"}], "properties": {"n": {}}},
    "c": {"anyOf": [{"type": "boolean"}, {"type": "array"}], "items": {}},
    "d": {"properties": {"n": {}}, "if": {"properties": {"kind": {"const": "x"}}}}}})")};
  const Rule rule = Rule::compile("calc", "a == true && b == true && c == true && d.kind == 1", options);
  CHECK(rule.evaluate_json(R"({"a": true, "b": true, "c": true, "d": {"kind": 1}})").as<bool>());
  CHECK(rule.inputs() == std::vector<std::string>{"a", "b", "c", "d"});
}

TEST_CASE("a dialect without case checks a member however the data spells it", "[rule]") {
  const Rule rule = Rule::compile("sheet", "user.age <> 7", {.schema = shop()});
  const std::string complaint = "the input user.AGE must be an integer, but is the string '7'";
  CHECK(rule.try_evaluate_json(R"({"user": {"AGE": "7"}})").error().message() == complaint);
  const Element tree = Element::map({{"user", Element::map({{"AGE", Element::of("7")}})}});
  CHECK(rule.try_evaluate_tree({ElementReader(), {&tree}}).error().message() == complaint);
}

TEST_CASE("in sheet a timestamp is a serial number", "[rule]") {
  for (const char* text :
       {"INT(user.created) = DATE(2024, 5, 1)", "user.created > DATE(2024, 5, 1)",
        "user.created = DATE(2024, 5, 1) + TIME(10, 0, 0)", "ISNUMBER(user.created)",
        "DAY(user.created + 30) = 31", "user.created - user.created = 0", "N(user.created) > 45413",
        "MAX(user.created, 1) > 45413", "COUNT({user.created, 1}) = 2"}) {
    CAPTURE(text);
    CHECK(Rule::compile("sheet", text, {.schema = shop()}).evaluate_json(request).as<bool>());
  }
}

TEST_CASE("a mistake in a schema has its place", "[rule]") {
  const auto complaint = [](const std::string& text) {
    return std::string(error_of([&] { Schema::from_json(text, "s.json"); }).what());
  };
  CHECK_THAT(complaint("{\n  \"type\" \"object\"}"), Contains("s.json:2:10: "));
  CHECK_THAT(complaint(R"({"properties": {"a": {"type": "strng"}}})"),
             Contains("#/properties/a/type is 'strng'") && Contains("did you mean 'string'?"));
  CHECK_THAT(complaint(R"({"properties": {"a": "string"}})"), Contains("#/properties/a must be a schema"));
  CHECK_THAT(complaint(R"({"$ref": "other.json"})"), Contains("must point into this schema"));
  CHECK_THAT(complaint(R"({"$ref": "#/nowhere"})"), Contains("which the schema lacks"));
  CHECK_THAT(complaint(R"({"user": {"age": 34}})"), Contains("looks like data"));
  CHECK_THAT(complaint(R"({"type": "array"})"), Contains("must describe an object"));
  CHECK_THAT(complaint(std::string(100'000, '[')), Contains("nesting"));
  CHECK(mistake_in("calc", "1", {.schema = shop(), .inputs = {"usr"}}) == "the schema lacks the input 'usr'");
}

}  // namespace
}  // namespace xeval::test
