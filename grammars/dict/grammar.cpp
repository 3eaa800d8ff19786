// The grammar. Each token takes the space that follows it, so every rule starts on a character that counts.

#include "engine/syntax/syntax_tree.hpp"
#include "engine/syntax/wide_blank.hpp"
#include "engine/text/ascii.hpp"
#include "engine/text/unfinished.hpp"
#include "grammars/dict/syntax.hpp"
#include "xeval/language/rules.hpp"

namespace xeval::core::dict {
namespace {

using namespace syntax;
using pegtl::at, pegtl::one, pegtl::opt, pegtl::plus, pegtl::seq, pegtl::sor, pegtl::star;

// Tokens

/// Rejects a string or a comment that the text ends in.
template <class Open, Words Why>
struct NeverClosed : Custom<NeverClosed<Open, Why>, Open> {
  static bool scan(Input& input, ParseState& state, const auto& inner) {
    const Position opened = state.position_of(input.current());
    if (inner()) reject_unfinished(*SyntaxTree::of(state.tree).source(), opened, std::string(Why.view()));
    return false;
  }
};

struct LineComment : seq<pegtl::two<'/'>, pegtl::until<pegtl::eolf>> {};
struct BlockComment : sor<seq<pegtl::string<'/', '*'>, pegtl::until<pegtl::string<'*', '/'>>>,
                          NeverClosed<pegtl::string<'/', '*'>, "this comment has no '*/'">> {};
struct Space : star<sor<plus<one<' ', '\t', '\n', '\r', '\f'>>, WideBlank,
                        seq<at<one<'/'>>, sor<LineComment, BlockComment>>>> {};

template <class Rule>
using Token = seq<Rule, Space>;

template <char... Characters>
using Mark = Token<pegtl::string<Characters...>>;

/// Whether the input starts with the whole of `word`, in any case.
bool starts_with_word(const Input& input, std::string_view word) {
  const std::string_view rest = rest_of(input);
  return ascii::equal_ignoring_case(rest.substr(0, word.size()), word) &&
         (rest.size() == word.size() || !ascii::is_word_part(rest[word.size()]));
}

template <Words Spelling>
struct Word : Custom<Word<Spelling>> {
  static bool scan(Input& input, ParseState& /*state*/, const auto& /*inner*/) {
    if (!starts_with_word(input, Spelling.view())) return false;
    input.bump_in_this_line(Spelling.view().size());
    return true;
  }
};

template <Words Spelling>
using Keyword = Token<Word<Spelling>>;

struct Unreserved : Custom<Unreserved, pegtl::identifier> {
  static bool scan(Input& input, ParseState& /*state*/, const auto& inner) {
    const auto is_next = [&](std::string_view word) { return starts_with_word(input, word); };
    return std::none_of(reserved_words.begin(), reserved_words.end(), is_next) && inner();
  }
};

struct Name : Token<Build<Kind::name, Unreserved>> {};
struct InternalName : Token<Build<Kind::name, one<'^'>, Expect<pegtl::identifier, "a name after '^'">>> {};
struct MethodName : sor<Name, InternalName> {};

struct Digits : sor<seq<plus<pegtl::digit>,
                        opt<Refuse<seq<one<'.'>, pegtl::digit>, "a number cannot have a fraction">>>,
                    seq<one<'$'>, Expect<plus<pegtl::xdigit>, "a hex digit">>,
                    seq<one<'&'>, Expect<plus<pegtl::odigit>, "an octal digit">>,
                    seq<one<'%'>, Expect<plus<one<'0', '1'>>, "a binary digit">>> {};
struct Integer : Token<Build<Kind::integer, Digits>> {};

struct SingleQuoted : seq<one<'\''>, star<sor<pegtl::not_one<'\''>, pegtl::two<'\''>>>, one<'\''>> {};
struct DoubleQuoted : seq<one<'"'>, star<sor<seq<one<'\\'>, pegtl::any>, pegtl::not_one<'"'>>>, one<'"'>> {};
struct String
    : Token<Build<Kind::string, sor<SingleQuoted, DoubleQuoted,
                                    NeverClosed<one<'\'', '"'>, "this string has no closing quote">>>> {};

template <class... Forms>
using Symbol = Token<Build<Kind::symbol, sor<Forms...>>>;

// Expressions

struct Expression;
struct RequiredExpression : Expect<Expression, "an expression"> {};
struct Expressions : seq<Expression, star<Mark<','>, RequiredExpression>> {};
struct InBrackets : Token<Enclosed<Mark<'('>, opt<Expressions>, one<')'>, "',' or ')'">> {};

struct Pair : seq<sor<Name, String>, Expect<Mark<':'>, "':' after the key">, RequiredExpression> {};
struct Pairs : seq<Pair, star<Mark<','>, Expect<Pair, "a name or a string as a key">>> {};
struct Dictionary
    : Token<Build<Kind::dictionary,
                  Enclosed<Mark<'{'>, sor<at<one<'}'>>, Expect<Pairs, "a name or a string as a key, or '}'">>,
                           one<'}'>, "',' or '}'">>> {};
struct List : Token<Build<Kind::list, Enclosed<Mark<'['>, opt<Expressions>, one<']'>, "',' or ']'">>> {};

struct Primary : sor<Name, Integer, String, Build<Kind::brackets, InBrackets>, List, Dictionary,
                     Build<Kind::nil, Keyword<"NIL">>, Build<Kind::yes, Keyword<"TRUE">>,
                     Build<Kind::no, Keyword<"FALSE">>> {};

struct MethodCall
    : Build<Kind::method_call,
            sor<seq<Name, InBrackets>, seq<InternalName, Expect<InBrackets, "'(' after the message">>>> {};
struct Dotted : seq<Mark<'.'>, Expect<sor<MethodCall, Build<Kind::member, Name>>, "a name after '.'">> {};
struct Index
    : Token<
          Build<Kind::index, Enclosed<Mark<'['>, Expect<Expressions, "an index">, one<']'>, "',' or ']'">>> {
};
struct Postfix
    : BuildIfMany<Kind::postfix, Primary, star<sor<Build<Kind::call, InBrackets>, Dotted, Index>>> {};

struct Unary;
struct Unary
    : sor<Build<Kind::unary, Symbol<one<'+', '-'>, Word<"NOT">>, Nested<Expect<Unary, "an operand">>>,
          Postfix> {};

template <class Operand, class... Forms>
using Operation = seq<Symbol<Forms...>, Expect<Operand, "an operand">>;

struct Product : BuildIfMany<Kind::operations, Unary,
                             star<Operation<Unary, one<'*'>, Word<"DIV">, Word<"MOD">, Word<"AND">,
                                            Word<"SHL">, Word<"SHR">, pegtl::two<'<'>, pegtl::two<'>'>,
                                            Refuse<one<'/'>, "there is no '/'; did you mean 'div'?">>>> {};
struct Sum : BuildIfMany<Kind::operations, Product,
                         star<Operation<Product, one<'+', '-'>, Word<"OR">, Word<"XOR">>>> {};
struct Comparison
    : Operation<Sum, one<'='>, seq<one<'<'>, opt<one<'>', '='>>>, seq<one<'>'>, opt<one<'='>>>> {};
struct TypeTest : seq<Symbol<Word<"IS">>, Expect<Name, "a type's name after 'is'">> {};
struct Relation : BuildIfMany<Kind::operations, Sum, star<sor<Comparison, TypeTest>>> {};

// A target is read as any other expression, and the lowering checks it, so nothing is parsed twice.
struct Expression
    : BuildIfMany<Kind::assignment, Relation, star<Mark<':', '='>, Expect<Relation, "an expression">>> {};

// Statements

struct Statement;
struct Semicolon : Expect<sor<Mark<';'>, pegtl::eof>, "';'"> {};
struct Statements : Build<Kind::block, star<Statement, Semicolon>> {};
struct Block : seq<opt<Keyword<"BEGIN">>, Statements> {};
struct RequiredName : Expect<Name, "a name"> {};

/// A statement that starts with a keyword and holds others, so it is a level of nesting.
template <Kind Which, Words Opener, class... Rules>
using Compound = Build<Which, at<Word<Opener>>, Nested<Keyword<Opener>, Rules...>>;

struct Branch : seq<RequiredExpression, Expect<Keyword<"THEN">, "'then'">, Block> {};
struct If
    : Compound<Kind::if_statement, "IF", Branch, star<Keyword<"ELSEIF">, Branch>, opt<Keyword<"ELSE">, Block>,
               Expect<Keyword<"END">, "a statement, or 'end' to close the 'if'">> {};

struct LoopBody : seq<Expect<Keyword<"DO">, "'do'">, Block,
                      Expect<Keyword<"END">, "a statement, or 'end' to close the loop">> {};
struct While : Compound<Kind::while_loop, "WHILE", RequiredExpression, LoopBody> {};
struct Repeat : Compound<Kind::repeat_loop, "REPEAT", Statements,
                         Expect<Keyword<"UNTIL">, "a statement, or 'until' to close the 'repeat'">,
                         RequiredExpression> {};
struct Foreach : Compound<Kind::foreach_loop, "FOREACH", RequiredName, opt<Mark<':'>, RequiredName>,
                          Expect<Keyword<"IN">, "'in'">, RequiredExpression, LoopBody> {};

struct Parameter : Build<Kind::parameter, Name, opt<Mark<':', '='>, RequiredExpression>> {};
struct ParameterList : opt<Parameter, star<Mark<','>, Expect<Parameter, "a parameter's name">>> {};
struct Parameters
    : Build<Kind::parameters, opt<Token<Enclosed<Mark<'('>, ParameterList, one<')'>, "',' or ')'">>>> {};
struct Variables
    : Build<Kind::variables, opt<Keyword<"VAR">, RequiredName, star<Mark<','>, RequiredName>, Semicolon>> {};
struct Function
    : Compound<Kind::function, "FUNCTION", Expect<MethodName, "the function's name">, Parameters, Semicolon,
               Variables, Block, Expect<Keyword<"END">, "a statement, or 'end' to close the function">> {};
struct Class : Compound<Kind::class_declaration, "CLASS", RequiredName, star<Function, Semicolon>,
                        Expect<Keyword<"END">, "a function, or 'end' to close the class">> {};

struct Statement
    : sor<If, While, Repeat, Foreach, Function, Class, Build<Kind::write, Keyword<"WRITE">, opt<Expression>>,
          Build<Kind::write_line, Keyword<"WRITELN">, opt<Expression>>,
          Build<Kind::assertion, Keyword<"ASSERT">, RequiredExpression>, Expression> {};

struct Program : seq<Space, Statements, Expect<pegtl::eof, "a statement">> {};

}  // namespace

Syntax parse(SyntaxTree& tree) {
  tree.source()->require_utf8();
  ParseState state(tree);
  syntax::parse<Program>(state);
  return tree.root<Kind>();
}

}  // namespace xeval::core::dict
