/* xeval for a host in C99, or in any language that can call C.
 *
 *     xeval_error* error = NULL;
 *     xeval_engine* engine = xeval_engine_new(NULL, &error);
 *     xeval_value* value = xeval_eval(engine, "calc", "6 * 7", &error);
 *     double answer;
 *     if (xeval_to_double(value, &answer, &error)) printf("%g\n", answer);
 *     else puts(xeval_error_text(error));
 *     xeval_error_free(error);
 *     xeval_value_free(value);
 *     xeval_engine_free(engine);
 *
 * Ownership: you own every pointer to non-const that you get, and release it with its type's `_free`, in any
 * order. Each `_free` takes NULL. No function takes over or keeps a pointer that you give it, but for the
 * `data` of a callback. A pointer to const that you get is good for as long as what it came from.
 *
 * Failure: a function that fails answers NULL or false, and puts an error in `*error`, unless `error` is NULL
 * or there is one in it already. So set it to NULL first, and the first failure of several calls stays. A
 * NULL in place of an object or a text is a failure too. No exception leaves a function, and every object is
 * usable after a failure.
 *
 * Threads: one at a time may use an engine, its scripts and the values that belong to it, which includes
 * freeing them. Only xeval_engine_interrupt is for any. Formulas, rules, errors, and values that belong to no
 * engine never change, so any number of threads may use one at once. So may they a dialect that none changes.
 *
 * All text is UTF-8, and ends with a NUL unless a size is given. */

#ifndef XEVAL_XEVAL_H
#define XEVAL_XEVAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct xeval_dialect xeval_dialect;
typedef struct xeval_engine xeval_engine;
typedef struct xeval_error xeval_error;
typedef struct xeval_formula xeval_formula;
typedef struct xeval_rule xeval_rule;
typedef struct xeval_script xeval_script;
typedef struct xeval_value xeval_value;

/* Of the library that is loaded, such as "0.3.0". */
const char* xeval_version(void);

/* Errors */

typedef enum xeval_error_kind {
  XEVAL_ERROR_RUNTIME, /* A script failed as it ran, or a value is not of the type that was asked for. */
  XEVAL_ERROR_USAGE,   /* The host asked for what cannot be done. */
  XEVAL_ERROR_SYNTAX,  /* Anything that is found wrong before a script runs. */
  XEVAL_ERROR_LIMIT,   /* A limit was met, or the run was interrupted. */
  XEVAL_ERROR_EXIT     /* The script asked to end the program. */
} xeval_error_kind;

/* For a callback to fail with. Its kind is XEVAL_ERROR_RUNTIME. */
xeval_error* xeval_error_new(const char* message);
void xeval_error_free(xeval_error* error);

/* These need an error that is not NULL. Lines and columns count from 1, and are 0 if there is no place. */
xeval_error_kind xeval_error_kind_of(const xeval_error* error);
const char* xeval_error_message(const xeval_error* error);
const char* xeval_error_text(const xeval_error* error); /* `file:line:column: message` */
uint32_t xeval_error_line(const xeval_error* error);
uint32_t xeval_error_column(const xeval_error* error);
int xeval_error_exit_code(const xeval_error* error);

/* Values
 *
 * What the host makes, what a rule gives, and a script's nil, booleans, 64-bit integers, doubles and strings
 * belong to no engine. Any other value of a script belongs to its engine. To use it after that engine's end,
 * or to give it to another, is a usage error. */

typedef enum xeval_kind {
  XEVAL_NIL,
  XEVAL_BOOLEAN,
  XEVAL_INTEGER, /* Of any size. */
  XEVAL_REAL,
  XEVAL_DECIMAL,
  XEVAL_RATIONAL,
  XEVAL_STRING,
  XEVAL_LIST,
  XEVAL_MAP,
  XEVAL_FUNCTION,
  XEVAL_OBJECT /* Anything else, instants and durations among it. */
} xeval_kind;

xeval_value* xeval_nil(xeval_error** error);
xeval_value* xeval_boolean(bool truth, xeval_error** error);
xeval_value* xeval_integer(int64_t number, xeval_error** error);
xeval_value* xeval_real(double number, xeval_error** error);
xeval_value* xeval_big_integer(const char* digits, xeval_error** error);
xeval_value* xeval_decimal(const char* text, xeval_error** error); /* Such as "19.90". */
xeval_value* xeval_string(const char* bytes, size_t size, xeval_error** error);
xeval_value* xeval_list(xeval_value* const* items, size_t count, xeval_error** error);

/* Of two equal keys, a script sees the later. */
xeval_value* xeval_map(xeval_value* const* keys, xeval_value* const* items, size_t count, xeval_error** error);

/* An instant's seconds count from 1970 in UTC. The nanoseconds are added to the seconds. */
xeval_value* xeval_instant(int64_t seconds, int32_t nanoseconds, xeval_error** error);
xeval_value* xeval_duration(int64_t seconds, int32_t nanoseconds, xeval_error** error);

xeval_value* xeval_value_copy(const xeval_value* value, xeval_error** error);
void xeval_value_free(xeval_value* value);

/* XEVAL_NIL for NULL too. */
xeval_kind xeval_kind_of(const xeval_value* value);

/* Narrowing is checked: 2.5 is no integer. Any real number within its range may be read as a double. */
bool xeval_to_boolean(const xeval_value* value, bool* truth, xeval_error** error);
bool xeval_to_integer(const xeval_value* value, int64_t* number, xeval_error** error);
bool xeval_to_double(const xeval_value* value, double* number, xeval_error** error);

/* The nanoseconds are from 0 to 999,999,999. */
bool xeval_to_instant(const xeval_value* value, int64_t* seconds, int32_t* nanoseconds, xeval_error** error);
bool xeval_to_duration(const xeval_value* value, int64_t* seconds, int32_t* nanoseconds, xeval_error** error);

/* The bytes of a string, with a NUL after them. `size` may be NULL. */
const char* xeval_to_string(const xeval_value* value, size_t* size, xeval_error** error);

/* A string of any value's text, which for an exact number has all its digits. */
xeval_value* xeval_text_of(const xeval_value* value, xeval_error** error);

/* The items of a list, or the keys and items of a map in turn, with a NULL after them. `count` may be NULL.
 * xeval_items_free releases the array and every value in it. */
xeval_value** xeval_items_of(const xeval_value* value, size_t* count, xeval_error** error);
void xeval_items_free(xeval_value** items);

/* Calls a function, or makes an instance of a class. */
xeval_value* xeval_call(const xeval_value* function, xeval_value* const* arguments, size_t count,
                        xeval_error** error);

/* Callbacks */

/* It borrows the arguments, and answers a new value, which xeval takes over. To fail, it answers NULL and puts
 * an error in `*error`, which xeval takes over too, and which becomes the script's error at the call. It may
 * use the engine that calls it, but must neither free that nor leave by longjmp. */
typedef xeval_value* (*xeval_callback)(void* data, xeval_value* const* arguments, size_t count,
                                       xeval_error** error);

typedef struct xeval_function {
  const char* name;
  xeval_callback call;
  void* data;

  /* Unless it is NULL, it is called once with `data`, on any thread: when nothing can call the function any
   * more, or else when the call that was given the function fails. */
  void (*release)(void* data);

  /* Its result depends on its arguments alone. It may then be called early, once for several equal calls, and
   * by several threads at a time. */
  bool is_pure;
} xeval_function;

/* Options. In each of these a zero or a NULL stands for the default, and so does NULL for the whole. */

typedef struct xeval_limits {
  double seconds; /* Wall-clock time. By default there is no limit, but for a rule 5 s. */
  uint64_t steps; /* Calls and turns of loops. By default there is no limit, but for a rule a million. */
  size_t memory;  /* 256 MiB by default. */
  size_t depth;   /* Calls in progress: 200,000 by default. */
} xeval_limits;

typedef struct xeval_options {
  xeval_limits limits;
  const char* const* readable_folders; /* With a NULL after them. By default scripts reach no file. */
  const char* const* writable_folders;
  bool no_jit;
} xeval_options;

/* Dialects */

/* "calc", "elam", "sheet" or "table". */
xeval_dialect* xeval_dialect_named(const char* name, xeval_error** error);
xeval_dialect* xeval_dialect_from_file(const char* path, xeval_error** error);
xeval_dialect* xeval_dialect_from_text(const char* toml, xeval_error** error);
void xeval_dialect_free(xeval_dialect* dialect);

/* Engines, formulas and rules that have the dialect already do not get the function. */
bool xeval_dialect_define(xeval_dialect* dialect, const xeval_function* function, xeval_error** error);

/* Engines */

xeval_engine* xeval_engine_new(const xeval_options* options, xeval_error** error);
void xeval_engine_free(xeval_engine* engine);

/* Ends the present run with an error of kind XEVAL_ERROR_LIMIT; an idle engine ignores it, and a run may end by
 * itself before it notices. Any thread may call this, and so may a signal handler. */
void xeval_engine_interrupt(xeval_engine* engine);

/* Compiles and runs a text, and answers its last value. Its top-level names stay, for every language. */
xeval_value* xeval_eval(xeval_engine* engine, const char* language, const char* text, xeval_error** error);

bool xeval_set(xeval_engine* engine, const char* name, const xeval_value* value, xeval_error** error);
xeval_value* xeval_get(xeval_engine* engine, const char* name, xeval_error** error);
bool xeval_define(xeval_engine* engine, const xeval_function* function, xeval_error** error);

/* Makes a copy of the dialect a language of the engine. */
bool xeval_add_dialect(xeval_engine* engine, const char* name, const xeval_dialect* dialect, xeval_error** error);

/* Takes what scripts print, which else goes to stdout. An answer of false ends the run with an error. */
bool xeval_on_output(xeval_engine* engine, bool (*write)(void* data, const char* bytes, size_t size), void* data,
                     xeval_error** error);

/* A script is compiled once and run often. To run it after its engine's end is a usage error. */
xeval_script* xeval_compile(xeval_engine* engine, const char* language, const char* text, xeval_error** error);
xeval_value* xeval_run(const xeval_script* script, xeval_error** error);
void xeval_script_free(xeval_script* script);

/* Formulas: numeric expressions on doubles, for one row or for millions */

/* `inputs` are the names, with a NULL after them. The dialect is calc if it is NULL. */
xeval_formula* xeval_formula_compile(const char* text, const char* const* inputs, const xeval_dialect* dialect,
                                     const xeval_limits* limits, xeval_error** error);
void xeval_formula_free(xeval_formula* formula);

bool xeval_formula_call(const xeval_formula* formula, const double* inputs, size_t count, double* result,
                        xeval_error** error);

typedef struct xeval_column {
  const double* values; /* One for each row; or NULL, and `scalar` stands for all. */
  double scalar;
} xeval_column;

/* `results` may be one of the columns. `threads` is the most to use, or zero for one a processor. An error
 * names the first row to fail: those before it have their results, and the others are left as they were. */
bool xeval_formula_evaluate(const xeval_formula* formula, const xeval_column* columns, size_t count,
                            double* results, size_t rows, unsigned threads, xeval_error** error);

/* Rules: one expression in CEL or a dialect, with no state */

typedef struct xeval_rule_options {
  const char* schema;           /* The text of a JSON Schema, which the rule is checked against. */
  const xeval_dialect* dialect; /* It takes the place of the language, which may then be NULL. */

  /* All the threads that evaluate the rule call these at once. */
  const xeval_function* functions;
  size_t function_count;

  xeval_limits limits;
} xeval_rule_options;

xeval_rule* xeval_rule_compile(const char* language, const char* text, const xeval_rule_options* options,
                               xeval_error** error);
void xeval_rule_free(xeval_rule* rule);

xeval_value* xeval_rule_evaluate(const xeval_rule* rule, const char* const* names, xeval_value* const* inputs,
                                 size_t count, xeval_error** error);

/* The inputs are the members of a JSON object. */
xeval_value* xeval_rule_evaluate_json(const xeval_rule* rule, const char* json, size_t size, xeval_error** error);

#ifdef __cplusplus
}
#endif

#endif
