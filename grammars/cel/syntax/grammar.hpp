// The grammar. Each token takes the space that follows it, so every rule starts on a character that counts.

#pragma once

#include "grammars/cel/syntax/parser.hpp"

namespace xeval::cel::grammar {

using namespace syntax;
using pegtl::at, pegtl::not_at, pegtl::one, pegtl::opt, pegtl::plus, pegtl::seq, pegtl::sor, pegtl::star;

// Tokens

inline CharClass blank() { return CharClass().add_each(" \t\n\r\f").add_wide_blanks(); }
inline CharClass name_part() {
  return CharClass().add_range('A', 'Z').add_range('a', 'z').add_range('0', '9').add_each("_");
}
inline CharClass quoted_name_part() { return name_part().add_each("./- "); }

struct Comment : seq<Exactly<"//">, pegtl::until<pegtl::eolf>> {};
struct Space : star<sor<InClass<blank>, Comment>> {};

template <class Rule>
using Token = seq<Rule, Space>;

template <Words Text>
using Mark = Token<Exactly<Text>>;

template <class... Forms>
using Symbol = Token<Build<Kind::symbol, sor<Forms...>>>;

template <Words Text>
using Word = seq<Exactly<Text>, not_at<InClass<name_part>>>;

/// A whole word that is no keyword. Unless it is a field's name, it may not be a reserved word either.
template <bool IsField>
struct Identifier : Custom<Identifier<IsField>> {
  static bool scan(Input& input, ParseState& state, const auto& /*inner*/) {
    const std::string_view word =
        rest_of(input).substr(0, InClass<name_part>::members().span(rest_of(input)));
    if (word.empty() || word.front() <= '9') return false;
    if (word == "true" || word == "false" || word == "null" || word == "in") return false;
    if (!IsField && std::ranges::find(reserved_words, word) != reserved_words.end())
      state.reject(input.current(), "'" + std::string(word) + "' is a reserved word, and cannot be a name");
    input.bump_in_this_line(word.size());
    return true;
  }
};

struct Name : Token<Build<Kind::name, opt<Mark<".">>, Identifier<false>>> {};
struct PlainField : Token<Build<Kind::field, Identifier<true>>> {};
struct QuotedField
    : Token<Build<Kind::field, one<'`'>, Expect<plus<InClass<quoted_name_part>>, "a field's name">,
                  Expect<one<'`'>, "'`' to end the name">>> {};

// Literals. A number has its sign, since the least integer has no opposite.

struct Digits : plus<pegtl::digit> {};
struct Exponent : seq<one<'e', 'E'>, opt<one<'+', '-'>>, Digits> {};
struct Real : sor<seq<opt<Digits>, one<'.'>, Digits, opt<Exponent>>, seq<Digits, Exponent>> {};
struct Whole : sor<seq<Exactly<"0x">, Expect<plus<pegtl::xdigit>, "a hex digit">>, Digits> {};
struct Sign : opt<one<'-'>> {};
struct Number : sor<Build<Kind::real, Sign, Real>, Build<Kind::unsigned_integer, Whole, one<'u', 'U'>>,
                    Build<Kind::integer, Sign, Whole, not_at<one<'u', 'U'>>>> {};

/// A string or bytes. Its prefix and its opening quotes decide where it ends; the lowering reads its escapes.
struct Quoted : Custom<Quoted> {
  static bool scan(Input& input, ParseState& state, const auto& /*inner*/) {
    const std::string_view rest = rest_of(input);
    std::size_t size = rest.starts_with('b') || rest.starts_with('B') ? 1 : 0;
    const bool is_raw = rest.substr(size).starts_with('r') || rest.substr(size).starts_with('R');
    if (is_raw) ++size;

    const std::string_view opening = rest.substr(size, 3);
    if (!opening.starts_with('"') && !opening.starts_with('\'')) return false;
    const std::string_view quotes = opening == "'''" || opening == R"(""")" ? opening : opening.substr(0, 1);
    for (size += quotes.size(); size < rest.size(); size += rest[size] == '\\' && !is_raw ? 2 : 1) {
      if (rest.substr(size).starts_with(quotes)) {
        input.bump(size + quotes.size());
        return true;
      }
      if (rest[size] == '\n' && quotes.size() == 1) break;
    }
    if (quotes.size() == 1) state.reject(input.current(), "this string has no closing quote on its line");
    state.unfinished(input.current(), "this string has no closing quotes");
  }
};

struct Literal : Token<sor<Number, Build<Kind::quoted, Quoted>, Build<Kind::yes, Word<"true">>,
                           Build<Kind::no, Word<"false">>, Build<Kind::null, Word<"null">>>> {};

// Operands

struct Expression;
struct Required : Expect<Expression, "an expression"> {};

/// What may follow a `?`, which makes it optional.
template <class Rule>
using MaybeOptional = sor<seq<Symbol<one<'?'>>, Expect<Rule, "an expression after '?'">>, Rule>;

/// A comma may follow the last.
template <class Rule>
using Several = opt<Rule, star<Mark<",">, Rule>, opt<Mark<",">>>;

struct Arguments
    : Token<Enclosed<Mark<"(">, opt<Expression, star<Mark<",">, Required>>, one<')'>, "',' or ')'">> {};
struct Group : Token<Enclosed<Mark<"(">, Required, one<')'>, "')'">> {};

struct Item : Build<Kind::item, MaybeOptional<Expression>> {};
struct List : Token<Build<Kind::list, Enclosed<Mark<"[">, Several<Item>, one<']'>, "',' or ']'">>> {};

struct Entry
    : Build<Kind::entry, MaybeOptional<Expression>, Expect<Mark<":">, "':' after the key">, Required> {};
struct Map : Token<Build<Kind::map, Enclosed<Mark<"{">, Several<Entry>, one<'}'>, "',' or '}'">>> {};

struct Primary : sor<Literal, Build<Kind::call, Name, Arguments>, Name, Group, List, Map> {};

struct Field : Expect<sor<PlainField, QuotedField>, "a name after '.'"> {};
struct Dotted : seq<Mark<".">, sor<Build<Kind::method_call, PlainField, Arguments>,
                                   Build<Kind::selection, opt<Symbol<one<'?'>>>, Field>>> {};
struct Index
    : Token<Build<Kind::index,
                  Enclosed<Mark<"[">, Expect<MaybeOptional<Expression>, "an index">, one<']'>, "']'">>> {};
struct Message : Refuse<one<'{'>, "there are no protobuf messages here; write a map, as in {'name': 1}"> {};
struct Chain : BuildIfMany<Kind::chain, Primary, star<sor<Dotted, Index, Message>>> {};

// Operators

template <Kind Which, char Spelling>
using Prefixed = Build<Which, plus<Symbol<one<Spelling>>>, Expect<Chain, "an operand">>;

struct Unary : sor<Chain, Prefixed<Kind::negation, '!'>, Prefixed<Kind::negative, '-'>> {};

struct TableOperator : Custom<TableOperator> {
  static bool scan(Input& input, ParseState& /*state*/, const auto& /*inner*/) {
    const std::string_view rest = rest_of(input);
    const Infix* infix = PrecedenceTable<Infix>(infixes).longest_at(Fixity::infix, rest);
    if (infix == nullptr || InClass<name_part>::members().span(rest) > infix->spelling.size()) return false;
    input.bump_in_this_line(infix->spelling.size());
    return true;
  }
};

struct Mistaken
    : sor<Refuse<seq<one<'='>, one<'>'>>, "there is no '=>'; a macro is written as list.all(x, x > 0)">,
          Refuse<one<'='>, "there is no '='; did you mean '=='?">,
          Refuse<Word<"and">, "there is no 'and'; did you mean '&&'?">,
          Refuse<Word<"or">, "there is no 'or'; did you mean '||'?">> {};

// The table's operators make one flat run, which the table groups.
struct Operations : BuildIfMany<Kind::operations, Unary,
                                star<Symbol<TableOperator, Mistaken>, Expect<Unary, "an operand">>> {};
struct Conjunction
    : BuildIfMany<Kind::conjunction, Operations, star<Mark<"&&">, Expect<Operations, "an operand">>> {};
struct Disjunction
    : BuildIfMany<Kind::disjunction, Conjunction, star<Mark<"||">, Expect<Conjunction, "an operand">>> {};

struct Choice : Expect<Disjunction, "an expression"> {};
struct Expression
    : BuildIfMany<Kind::conditional, Disjunction, star<Mark<"?">, Choice, Expect<Mark<":">, "':'">, Choice>> {
};

struct Program : seq<Space, Required, Expect<pegtl::eof, "an operator">> {};

}  // namespace xeval::cel::grammar
