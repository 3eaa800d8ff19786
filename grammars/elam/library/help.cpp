#include "grammars/elam/library/help.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace xeval::core::elam {
namespace {

// The one table of names, parameters and meanings. A test checks it against the built-ins' own counts, and
// the pages of `calc` and `sheet` against it. It is one text, which costs no start-up.
constexpr std::string_view help_table = R"help(
sqrt(x) The square root.
cbrt(x) The cube root.
exp(x) e to the power x.
ln(x) The natural logarithm.
log(x, [base]) The logarithm to a base, by default e.
log2(x) The logarithm to the base 2.
log10(x) The logarithm to the base 10.
pow(x, y) x to the power y.
hypot(x, y) The square root of x^2 + y^2.
sin(x) The sine of an angle in radians.
cos(x) The cosine of an angle in radians.
tan(x) The tangent of an angle in radians.
asin(x) The angle whose sine is x.
acos(x) The angle whose cosine is x.
atan(x) The angle whose tangent is x.
atan2(y, x) The angle of the point (x, y), from -pi to pi.
sinh(x) The hyperbolic sine.
cosh(x) The hyperbolic cosine.
tanh(x) The hyperbolic tangent.
asinh(x) The inverse of sinh.
acosh(x) The inverse of cosh.
atanh(x) The inverse of tanh.
erf(x) The error function.
erfc(x) 1 - erf(x), with all its digits for a large x.
gamma(x) The gamma function.
lgamma(x) The logarithm of the gamma function's magnitude.
expm1(x) exp(x) - 1, with all its digits for a small x.
log1p(x) ln(1 + x), with all its digits for a small x.
abs(x) The magnitude.
sign(x) -1, 0 or 1.
floor(x) The nearest whole number that is not above x.
ceil(x) The nearest whole number that is not below x.
round(x, [places]) Rounds to the nearest, and a tie away from zero. Places may be negative.
round_up(x, [places]) Rounds away from zero.
trunc(x, [places]) Rounds toward zero.
quot(x, y) The quotient, rounded toward zero.
rem(x, y) The remainder, with the sign of x.
mod(x, y) The remainder, with the sign of y.
min(x, …) The least of the numbers, and of those in any list among them.
max(x, …) The greatest of the numbers, and of those in any list among them.
sum(x, …) The sum of the numbers, and of those in any list among them.
product(x, …) The product of the numbers, and of those in any list among them.
avg(x, …) The mean of the numbers, and of those in any list among them.
clamp(low, x, high) x, or the bound that it lies beyond.
gcd(a, b) The greatest common divisor.
lcm(a, b) The least common multiple.
fact(n) The factorial.
num(x) The number that a text or a boolean stands for.
int(x) The whole number that a value stands for, rounded toward zero.
float(x) The double that a value stands for, unless numbers are exact.
numbers.bitand(a, b, …) The bits that all the whole numbers have, in two's complement without end.
numbers.bitor(a, b, …) The bits that any of the whole numbers has.
numbers.bitxor(a, b, …) The bits that an odd count of the whole numbers have.
numbers.bitnot(a) The other bits: -a - 1.
numbers.shl(a, count) Shifts left.
numbers.shr(a, count) Shifts right, rounding down.
hex(n) A whole number as a text such as "0xff".
bin(n) A whole number as a text such as "0b101".
to_radix(n, base) The digits of a whole number in a base from 2 to 36.
from_radix(text, base) The whole number that has these digits.
rand([n]) A random fraction from 0 to below 1, or a whole number from 0 to below n.
seed(n) Makes what rand gives from here on depend on n alone.
str(x) The text of any value.
len(x) The characters of a text, or the items of a list or a map. A spreadsheet goes over a list item by item.
upper(text) The text in upper case.
lower(text) The text in lower case.
trim(text) The text without white space at its ends.
trim_left(text) The text without white space at its start.
trim_right(text) The text without white space at its end.
concat([x], …) The texts of the values, joined.
contains(x, part) Whether a text has the part, a list the item or a map the key.
starts_with(text, part) Whether the text starts with the part.
ends_with(text, part) Whether the text ends with the part.
index_of(text, part, [from]) Where the part first stands, counted from 0; or -1.
last_index_of(text, part, [from]) Where the part last stands; or -1.
substr(text, start, count) So many characters from a start that counts from 0.
mid(text, start, count) So many characters from a start that counts from 1.
left(text, count) The first characters.
right(text, count) The last characters.
replace(text, part, with, [most]) Replaces each place that has the part, or only so many.
split(text, separator, [most]) A list of the parts between the separators.
words(text) A list of the parts between white space.
lines(text) A list of the lines.
pad_left(text, width, [filler]) Fills the text up on the left, by default with blanks.
pad_right(text, width, [filler]) Fills the text up on the right.
center(text, width, [filler]) Fills the text up on both sides.
repeat(text, times) The text, so many times.
chr(code) The character with this code point.
ord(character) The code point of a character.
fixed(x, places, [group], [point]) The text of a number with so many places, and a mark between thousands.
hash(text) A whole number below 2^52 that is the same in every run and release.
matches(text, pattern) Whether the pattern matches somewhere in the text.
extract(text, pattern) The first match, or its first group if the pattern has one; or null.
extract_all(text, pattern) A list of what extract gives for each match.
search(text, pattern) The first match, with its groups as m[1] or m.name; or null.
search_all(text, pattern) A list of all matches, each with its groups.
replace_pattern(text, pattern, with, [most]) Replaces the matches. $1 and ${name} stand for groups.
split_pattern(text, pattern, [most]) A list of the parts between the matches.
now([zone]) The present instant.
today([zone]) The start of the present day.
date(text or year, [zone or month], [day], [hour], [minute], [second], [zone]) An instant, from ISO 8601 or from its fields.
parse_date(text, format, [zone]) An instant, read by a format such as "%d.%m.%Y".
format_date(t, format) The text of an instant in a format such as "%d.%m.%Y".
from_unix(seconds, [zone]) The instant so long after 1970 began.
unix(t) The whole seconds from the start of 1970 to an instant.
year(t) The year of an instant.
month(t) The month, from 1.
day(t) The day of the month.
hour(t) The hour, from 0 to 23.
minute(t) The minute.
second(t) The second.
weekday(t) The day of the week, from 1 for Monday to 7.
week(t) The week of the year, by ISO 8601.
day_of_year(t) The day of the year, from 1.
add_days(t, count) The same time of day, so many days later.
add_months(t, count) So many months later, or the last day of a month that is too short.
add_years(t, count) So many years later. 29 February may become the 28th.
days_between(from, to) The days on the calendar from one instant to another.
start_of(t, period) The start of its "minute", "hour", "day", "week", "month", "quarter" or "year".
in_zone(t, zone) The same instant on the clock of a zone such as "Europe/Berlin".
duration(amount, [unit]) A duration, from a text such as "1h30m", or from seconds or another unit.
days(x) A duration of so many days, or the days that a duration has.
hours(x) A duration of so many hours, or the hours that a duration has.
minutes(x) A duration of so many minutes, or the minutes that a duration has.
seconds(x) A duration of so many seconds, or the seconds that a duration has.
parse_json(text) The value that a text in JSON stands for.
to_json(x, [indent]) A value as JSON.
all(list, [test]) Whether every item is true, or passes the test.
any(list, [test]) Whether some item is true, or passes the test.
count(list, [test]) How many items there are, or how many pass the test.
filter(list, test) The items that pass the test.
find(list, test) The first item that passes the test, or null.
map(list, function) A list of what the function makes of each item.
sort(list, [key]) The items in rising order, of themselves or of their keys.
distinct(list, [key]) The first of each group of equal items.
reverse(list) The items in the opposite order.
slice(list, start, [stop]) The items from the start to before the stop. A negative one counts from the end.
flatten([x], …) One list of the values, and of the items of any list among them.
join(list, [separator]) The texts of the items, joined.
keys(map) A list of a map's keys.
values(map) A list of a map's values.
get(container, key, [default]) The item of a key or an index, or else the default or null.
has(map, key) Whether a map has this key.
remove(container, key) A copy without the item of a key or an index.
range(from or to, [to]) The whole numbers from 0, or from the first, to below the last.
if(condition, then, [else]) One of two values. The other is not evaluated.
and(condition, …) Whether all are true.
or(condition, …) Whether any is true.
xor(condition, …) Whether an odd count of them are true.
not(condition) The opposite.
bool(x) The truth of a value.
select(condition, then, [else]) One of two values. Both are evaluated, and an error in the other is dropped.
catch(x, [failed], [worked]) One of two values, by whether x fails.
if_error(x, otherwise) x, unless it fails.
fails(x) Whether x fails.
fails_or_null(x) Whether x fails or is null.
is_null(x) Whether x is null or an empty cell.
print([x], …) Writes the texts with spaces between them, and a line end.
sheet.true() True.
sheet.false() False.
sheet.ifs(condition, value, …) The value of the first condition that holds; or #N/A.
sheet.switch(x, case, value, …) The value of the first case that equals x; or a last argument, or #N/A.
sheet.choose(index, value, …) The value at an index that counts from 1.
sheet.let(name, value, formula, …) Gives names to values, and then the last argument's value.
sheet.ifna(x, otherwise) x, unless it is #N/A.
sheet.na() Fails with #N/A.
sheet.iserror(x) Whether x is any error.
sheet.iserr(x) Whether x is an error other than #N/A.
sheet.isna(x) Whether x is #N/A.
sheet.isblank(x) Whether x is an empty cell or null.
sheet.isnumber(x) Whether x is a number. Nothing is converted.
sheet.istext(x) Whether x is a text.
sheet.isnontext(x) Whether x is no text.
sheet.islogical(x) Whether x is TRUE or FALSE.
sheet.iseven(x) Whether the whole part of x is even.
sheet.isodd(x) Whether the whole part of x is odd.
sheet.n(x) A number itself, 1 for TRUE, and else 0.
sheet.t(x) A text itself, and else the empty text.
sheet.pi() 3.14159265358979.
sheet.fact(n) The factorial.
sheet.combin(n, k) The ways to choose k of n items.
sheet.gcd(n, …) The greatest common divisor.
sheet.lcm(n, …) The least common multiple.
sheet.sumsq(x, …) The sum of the squares.
sheet.round(x, [places]) Rounds to the nearest, and a tie away from zero. Places may be negative.
sheet.roundup(x, [places]) Rounds away from zero.
sheet.trunc(x, [places]) Rounds toward zero.
sheet.ceiling(x, step) Rounds up to a multiple of the step.
sheet.floor(x, step) Rounds down to a multiple of the step.
sheet.mround(x, step) Rounds to the nearest multiple of the step.
sheet.ceiling.math(x, [step], [mode]) Rounds up to a multiple; with a mode, away from zero.
sheet.floor.math(x, [step], [mode]) Rounds down to a multiple; with a mode, toward zero.
sheet.even(x) Rounds away from zero to an even number.
sheet.odd(x) Rounds away from zero to an odd number.
sheet.log(x, [base]) The logarithm to a base, by default 10.
sheet.asin(x) The angle whose sine is x.
sheet.acos(x) The angle whose cosine is x.
sheet.atan(x) The angle whose tangent is x.
sheet.atan2(x, y) The angle of the point (x, y), from -pi to pi.
sheet.sinh(x) The hyperbolic sine.
sheet.cosh(x) The hyperbolic cosine.
sheet.tanh(x) The hyperbolic tangent.
sheet.degrees(radians) An angle in degrees.
sheet.radians(degrees) An angle in radians.
sheet.rand() A random fraction from 0 to below 1.
sheet.randbetween(bottom, top) A random whole number between two others, or one of those.
sheet.count(x, …) How many of the values are numbers.
sheet.counta(x, …) How many of the values are not blank.
sheet.countblank(range, …) How many of the values are blank or the empty text.
sheet.median(x, …) The middle number, or the mean of the middle two.
sheet.mode(x, …) The most frequent number; or #N/A if none occurs twice.
sheet.large(array, k) The k-th largest number.
sheet.small(array, k) The k-th smallest number.
sheet.rank(x, array, [rising]) The place of x among the numbers, by default from the largest.
sheet.percentile(array, share) The number at a share from 0 to 1 of the way through the sorted numbers.
sheet.quartile(array, quarter) The percentile for a count of quarters from 0 to 4.
sheet.stdev(x, …) The standard deviation of a sample.
sheet.stdev.s(x, …) The standard deviation of a sample.
sheet.stdev.p(x, …) The standard deviation of a whole population.
sheet.stdevp(x, …) The standard deviation of a whole population.
sheet.var(x, …) The variance of a sample.
sheet.var.s(x, …) The variance of a sample.
sheet.var.p(x, …) The variance of a whole population.
sheet.varp(x, …) The variance of a whole population.
sheet.correl(xs, ys) The coefficient of correlation.
sheet.slope(ys, xs) The slope of the line that fits the points best.
sheet.intercept(ys, xs) Where the line that fits the points best meets the y-axis.
sheet.normdist(x, mean, deviation, cumulative) The normal distribution's share up to x, or its density there.
sheet.norminv(share, mean, deviation) The x up to which the normal distribution has this share.
sheet.normsdist(z) The standard normal distribution's share up to z.
sheet.normsinv(share) The z up to which the standard normal distribution has this share.
sheet.left(text, [count]) The first characters, by default one.
sheet.right(text, [count]) The last characters, by default one.
sheet.mid(text, start, count) So many characters from a start that counts from 1.
sheet.textbefore(text, delimiter, [instance], [ignore_case], [match_end], [if_not_found]) What stands before a delimiter. A negative instance counts from the end.
sheet.textafter(text, delimiter, [instance], [ignore_case], [match_end], [if_not_found]) What stands after a delimiter.
sheet.find(part, text, [start]) Where the part first stands, counted from 1.
sheet.search(part, text, [start]) Where the part first stands, with wildcards and ignoring case.
sheet.exact(text, other) Whether two texts are the same, in case too.
sheet.trim(text) The text without outer spaces, and with one for each inner run of them.
sheet.clean(text) The text without the control characters 0 to 31.
sheet.proper(text) The text with a capital at the start of each word, and no others.
sheet.rept(text, times) The text, so many times.
sheet.replace(text, start, count, with) Replaces so many characters.
sheet.substitute(text, part, with, [instance]) Replaces each place that has the part, or only one.
sheet.concat([x], …) Joins texts, and all the items of arrays.
sheet.textjoin(delimiter, skip_empty, x, …) Joins texts and the items of arrays, with a delimiter between them.
sheet.char(code) The character with a code from 1 to 255 in Windows-1252.
sheet.code(text) The code of the first character in Windows-1252.
sheet.unichar(code) The character with this code point.
sheet.unicode(text) The code point of the first character.
sheet.value(text) The number, date or time that a text stands for.
sheet.text(x, format) The text of a number or a date by a format code.
sheet.fixed(x, [places], [no_commas]) The text of a number with so many places, by default 2.
sheet.regextest(text, pattern, [ignore_case]) Whether a regular expression matches somewhere in the text.
sheet.regexextract(text, pattern, [mode], [ignore_case]) The first match; with mode 1 all matches, and with 2 the first one's groups.
sheet.regexreplace(text, pattern, with, [occurrence], [ignore_case]) Replaces all matches, or only one. $1 stands for a group.
sheet.date(year, month, day) A date. Months and days past their range carry over.
sheet.time(hour, minute, second) A time of day, as a fraction of a day.
sheet.datevalue(text) The date in a text.
sheet.timevalue(text) The time of day in a text.
sheet.today() The present date, in the process's time zone.
sheet.now() The present date and time, in the process's time zone.
sheet.year(date) The year.
sheet.month(date) The month, from 1.
sheet.day(date) The day of the month.
sheet.hour(time) The hour, from 0 to 23.
sheet.minute(time) The minute.
sheet.second(time) The second.
sheet.weekday(date, [type]) The day of the week, from 1 for Sunday; with type 2, from 1 for Monday.
sheet.weeknum(date, [type]) The week of the year, which starts on Sunday; with type 2, on Monday.
sheet.isoweeknum(date) The week of the year by ISO 8601.
sheet.days(end, start) The days from the start to the end.
sheet.datedif(start, end, unit) The whole years "Y", months "M" or days "D"; or what is left over: "YM", "YD", "MD".
sheet.edate(date, months) The same day so many months later, or that month's last.
sheet.eomonth(date, months) The last day of the month so many months later.
sheet.yearfrac(start, end, [basis]) The years between two dates, by a day count from 0 to 4.
sheet.workday(start, days, [holidays]) The date so many working days later.
sheet.networkdays(start, end, [holidays]) The working days from one date to another, with both ends.
sheet.pmt(rate, periods, present, [future], [due]) The payment for each period of a loan. With due, it is made at the period's start.
sheet.ipmt(rate, period, periods, present, [future], [due]) The interest in one of a loan's payments.
sheet.ppmt(rate, period, periods, present, [future], [due]) The repayment in one of a loan's payments.
sheet.pv(rate, periods, payment, [future], [due]) What equal payments are worth at the start.
sheet.fv(rate, periods, payment, [present], [due]) What equal payments are worth at the end.
sheet.nper(rate, payment, present, [future], [due]) How many periods equal payments take.
sheet.rate(periods, payment, present, [future], [due], [guess]) The rate of interest for each period of a loan.
sheet.npv(rate, flow, …) What payments at the end of each period are worth at the start.
sheet.irr(flows, [guess]) The rate at which payments are worth nothing in all.
sheet.rows(array) The count of its rows.
sheet.columns(array) The count of its columns.
sheet.index(array, row, [column], [area]) An item. A row or a column of 0 stands for all of them.
sheet.match(key, array, [type]) The position of the key: with type 0 exactly, and else in rising (1) or falling (-1) items.
sheet.lookup(key, keys, [results]) The result for the last of the rising keys that is not above the key.
sheet.vlookup(key, table, column, [sorted]) An item of the row that starts with the key. Unless sorted is FALSE, the nearest row below will do.
sheet.hlookup(key, table, row, [sorted]) An item of the column that starts with the key, found as by VLOOKUP.
sheet.xlookup(key, keys, results, [if_not_found], [match_mode], [search_mode]) The result for the key, which by default must be there exactly.
sheet.countif(range, criterion) How many items meet the criterion.
sheet.countifs(range, criterion, …) At how many positions each range meets its criterion.
sheet.sumif(range, criterion, [values]) The sum of the items that meet the criterion, or of the values beside them.
sheet.sumifs(values, range, criterion, …) The sum of the values where each range meets its criterion.
sheet.averageif(range, criterion, [values]) The mean of the items that meet the criterion, or of the values beside them.
sheet.averageifs(values, range, criterion, …) The mean of the values where each range meets its criterion.
sheet.minifs(values, range, criterion, …) The least of the values where each range meets its criterion, or 0.
sheet.maxifs(values, range, criterion, …) The greatest of the values where each range meets its criterion, or 0.
sheet.sumproduct(array, …) The sum of the products of the items at each position.
)help";

std::string explain_function(std::string_view name, const Callee& callee) {
  if (callee.body)
    return fmt::format("{}({})\n  {}", name, fmt::join(callee.body->parameters, ", "), callee.body->text);
  const std::optional<Help> help = callee.builtin != nullptr ? help_for(*callee.builtin) : std::nullopt;
  if (help) return fmt::format("{}({})\n  {}", name, help->parameters, help->meaning);
  return fmt::format("{} is a function that takes {}.", name, text_of(callee.counts()));
}

}  // namespace

std::optional<Help> help_for(const Builtin& builtin) {
  const std::string start = fmt::format("\n{}(", builtin.name);
  const std::size_t place = help_table.find(start);
  if (place == std::string_view::npos) return {};
  const std::string_view rest = help_table.substr(place + start.size());
  const std::size_t close = rest.find(") ");
  return Help{rest.substr(0, close), rest.substr(0, rest.find('\n')).substr(close + 2)};
}

std::optional<std::string> explain(const Dialect& dialect, std::string_view name) {
  if (const Function* function = dialect.find_function(name)) return explain_function(name, function->callee);
  if (const std::optional<Function> offered = dialect.find_library_function(name))
    return explain_function(name, offered->callee);
  const Constant* constant = dialect.find_constant(name);
  if (constant == nullptr) return {};
  return fmt::format("{} is a constant{}.", name,
                     constant->body() != nullptr ? ": " + constant->body()->text : "");
}

}  // namespace xeval::core::elam
