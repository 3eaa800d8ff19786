/* The C interface, from C99. It prints "ok", or each check that fails. With an argument it makes a million calls too. */

#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <xeval/xeval.h>

#define CHECK(condition) check(condition, #condition, __LINE__)

static int failures = 0;
static xeval_error* error = NULL;

static void check(bool holds, const char* condition, int line) {
  if (holds) return;
  ++failures;
  printf("line %d: %s; %s\n", line, condition, error != NULL ? xeval_error_text(error) : "no error");
}

/* These two use up what they look at. */
static bool failed_with(xeval_error_kind kind, const char* words) {
  const bool matches =
      error != NULL && xeval_error_kind_of(error) == kind && strstr(xeval_error_message(error), words) != NULL;
  xeval_error_free(error);
  error = NULL;
  return matches;
}

static bool reads(xeval_value* value, const char* wanted) {
  xeval_value* text = xeval_text_of(value, &error);
  const char* found = xeval_to_string(text, NULL, &error);
  const bool matches = found != NULL && strcmp(found, wanted) == 0;
  xeval_value_free(text);
  xeval_value_free(value);
  return matches;
}

static xeval_value* twice(void* data, xeval_value* const* arguments, size_t count, xeval_error** failure) {
  int64_t number;
  (void)data;
  if (count != 1) {
    *failure = xeval_error_new("twice takes one");
    return NULL;
  }
  return xeval_to_integer(arguments[0], &number, failure) ? xeval_integer(2 * number, failure) : NULL;
}

static void count_release(void* count) { ++*(int*)count; }

static void test_values(void) {
  xeval_engine* engine = xeval_engine_new(NULL, &error);
  xeval_value* price = xeval_decimal("1.10", &error);
  xeval_value* moment = xeval_instant(-1, 5, &error);
  xeval_value* list = xeval_eval(engine, "calc", "{7, 'a'}", &error);
  size_t count = 0;
  xeval_value** items = xeval_items_of(list, &count, &error);
  int64_t number = 0;
  int32_t nanoseconds = 0;

  CHECK(reads(xeval_eval(engine, "calc", "2^100", &error), "1267650600228229401496703205376"));
  CHECK(xeval_set(engine, "p", price, &error));
  CHECK(reads(xeval_eval(engine, "sheet", "=ROUND(p * 1.15, 2)", &error), "1.27"));
  CHECK(reads(xeval_eval(engine, "table", "1 / 3", &error), "1/3"));
  CHECK(xeval_to_instant(moment, &number, &nanoseconds, &error) && number == -1 && nanoseconds == 5);
  CHECK(count == 2 && xeval_kind_of(items[1]) == XEVAL_STRING && items[2] == NULL);
  CHECK(!xeval_to_integer(price, &number, &error) && failed_with(XEVAL_ERROR_RUNTIME, "an integer"));
  CHECK(!xeval_decimal("1,1", &error) && failed_with(XEVAL_ERROR_USAGE, "not a decimal"));

  xeval_engine_free(engine);
  CHECK(!xeval_items_of(list, NULL, &error) && failed_with(XEVAL_ERROR_USAGE, "no longer exists"));
  xeval_items_free(items);
  xeval_value_free(list);
  xeval_value_free(moment);
  xeval_value_free(price);
}

static void test_functions_and_errors(void) {
  int releases = 0;
  xeval_function function = {.name = "twice", .call = twice, .data = &releases, .release = count_release};
  const xeval_options options = {.limits = {.steps = 1000}};
  xeval_engine* engine = xeval_engine_new(&options, &error);

  CHECK(xeval_define(engine, &function, &error));
  CHECK(reads(xeval_eval(engine, "calc", "twice(21)", &error), "42"));
  CHECK(!xeval_eval(engine, "calc", "twice(1, 2)", &error) && failed_with(XEVAL_ERROR_RUNTIME, "twice takes one"));
  CHECK(!xeval_eval(engine, "calc", "1\n(2 +", &error) && xeval_error_line(error) == 2);
  CHECK(!xeval_eval(NULL, "calc", "1", &error) && failed_with(XEVAL_ERROR_SYNTAX, "")); /* The first stays. */
  CHECK(!xeval_eval(engine, "calc", NULL, &error) && failed_with(XEVAL_ERROR_USAGE, "NULL"));
  CHECK(!xeval_eval(engine, "calc", "f(n) = f(n + 1); f(0)", &error) && failed_with(XEVAL_ERROR_LIMIT, ""));
  CHECK(!xeval_eval(engine, "calc", "1 +", NULL));

  function.name = NULL;
  CHECK(!xeval_define(engine, &function, &error) && failed_with(XEVAL_ERROR_USAGE, "NULL") && releases == 1);
  xeval_engine_free(engine);
  CHECK(releases == 2);
}

static void test_formulas_and_rules(void) {
  const char* const names[] = {"a", "x", NULL};
  double xs[] = {1, 2, 3}, result = 0;
  const xeval_column columns[] = {{.scalar = 10}, {.values = xs}};
  const xeval_function function = {.name = "twice", .call = twice};
  const xeval_rule_options options = {.functions = &function, .function_count = 1};
  xeval_formula* formula = xeval_formula_compile("a * x", names, NULL, NULL, &error);
  xeval_rule* rule = xeval_rule_compile("cel", "twice(a) + 1", &options, &error);
  xeval_value* three = xeval_integer(3, &error);

  CHECK(xeval_formula_call(formula, xs + 1, 2, &result, &error) && result == 6);
  CHECK(!xeval_formula_call(formula, xs, 3, &result, &error) && failed_with(XEVAL_ERROR_USAGE, "2 inputs"));
  CHECK(xeval_formula_evaluate(formula, columns, 2, xs, 3, 1, &error) && xs[0] == 10 && xs[2] == 30);
  CHECK(reads(xeval_rule_evaluate(rule, names, &three, 1, &error), "7"));
  CHECK(reads(xeval_rule_evaluate_json(rule, "{\"a\": 4}", 8, &error), "9"));
  CHECK(!xeval_rule_evaluate_json(rule, "{", 1, &error) && failed_with(XEVAL_ERROR_RUNTIME, "not JSON"));
  xeval_value_free(three);
  xeval_rule_free(rule);
  xeval_formula_free(formula);
}

static long peak_kibibytes(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss;
}

/* One call in twenty fails. A leak of the smallest block in each of those would be 1.3 MiB. */
static void test_memory_stays_flat(void) {
  const xeval_function function = {.name = "twice", .call = twice};
  xeval_engine* engine = xeval_engine_new(NULL, &error);
  xeval_script *good, *bad;
  long warm = 0;
  xeval_define(engine, &function, &error);
  good = xeval_compile(engine, "calc", "{twice(2), 'text'}", &error);
  bad = xeval_compile(engine, "calc", "twice(1, 2)", &error);
  for (int i = 0; i < 1200000 && failures == 0; ++i) {
    xeval_value* value = xeval_run(i % 20 == 0 ? bad : good, &error);
    CHECK(i % 20 == 0 ? failed_with(XEVAL_ERROR_RUNTIME, "twice") : xeval_kind_of(value) == XEVAL_LIST);
    xeval_value_free(value);
    if (i == 200000) warm = peak_kibibytes();
  }
  CHECK(peak_kibibytes() - warm < 1024);
  xeval_script_free(bad);
  xeval_script_free(good);
  xeval_engine_free(engine);
}

int main(int argc, char** argv) {
  (void)argv;
  test_values();
  test_functions_and_errors();
  test_formulas_and_rules();
  if (argc > 1) test_memory_stays_flat();
  CHECK(error == NULL);
  if (failures == 0) puts("ok");
  return failures != 0;
}
