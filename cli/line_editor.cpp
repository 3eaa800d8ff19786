#include "cli/line_editor.hpp"

#include <fcntl.h>
#include <histedit.h>
#include <langinfo.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <new>

namespace xeval::cli {
namespace {

// libedit reads and draws in the locale's encoding, and source is UTF-8 whatever that is.
void use_utf8() {
  std::setlocale(LC_CTYPE, "");
  if (std::string_view(nl_langinfo(CODESET)) != "UTF-8") std::setlocale(LC_CTYPE, "C.UTF-8");
}

// The prompt goes to the terminal even if the output does not, as under `tee`. It stays open for good.
std::FILE* open_screen() {
  if (isatty(STDOUT_FILENO) != 0) return stdout;
  const char* terminal = isatty(STDERR_FILENO) == 0 ? ttyname(STDIN_FILENO) : nullptr;
  std::FILE* screen =
      terminal != nullptr ? fdopen(open(terminal, O_WRONLY | O_NOCTTY | O_CLOEXEC), "w") : nullptr;
  return screen != nullptr ? screen : stderr;
}

bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

bool is_word_part(char byte) {
  return static_cast<unsigned char>(byte) >= 0x80 || byte == '_' || std::isalnum(byte) != 0;
}

int length_of(std::string_view text) {
  return static_cast<int>(text.size() - std::count_if(text.begin(), text.end(), is_continuation));
}

// Some languages ignore case, so a word that starts no name as it is typed may start one in another case.
std::vector<std::string> starting_with(std::vector<std::string> names, std::string_view word) {
  const auto starts = [&](const std::string& name) { return name.starts_with(word); };
  const bool heeds_case = std::any_of(names.begin(), names.end(), starts);
  std::erase_if(names, [&](const std::string& name) {
    return heeds_case ? !starts(name) : strncasecmp(name.c_str(), word.data(), word.size()) != 0;
  });
  return names;
}

std::string common_start(const std::vector<std::string>& names) {
  const std::string& first = names.front();
  std::size_t size = first.size();
  for (const std::string& name : names) {
    size = std::mismatch(first.data(), first.data() + size, name.begin(), name.end()).first - first.data();
  }
  while (size > 0 && is_continuation(first[size])) --size;
  return first.substr(0, size);
}

}  // namespace

LineEditor::LineEditor(Completer completer) : completer_(std::move(completer)), screen_(open_screen()) {
  use_utf8();
  editor_ = el_init("xeval", stdin, screen_, stderr);
  history_ = history_init();
  if (editor_ == nullptr || history_ == nullptr) throw std::bad_alloc();

  HistEvent event;
  history(history_, &event, H_SETSIZE, HistoryFile::remembered_lines);
  history(history_, &event, H_SETUNIQUE, 1);
  history_file_.load(history_);

  el_set(editor_, EL_CLIENTDATA, this);
  el_set(editor_, EL_HIST, history, history_);
  el_set(editor_, EL_SIGNAL, 1);
  el_set(
      editor_, EL_PROMPT, +[](EditLine* editor) { return owner_of(editor).prompt_.data(); });
  bind_keys();
}

LineEditor::~LineEditor() {
  el_end(editor_);
  history_end(history_);
}

LineEditor& LineEditor::owner_of(editline* editor) {
  void* owner = nullptr;
  el_get(editor, EL_CLIENTDATA, &owner);
  return *static_cast<LineEditor*>(owner);
}

void LineEditor::bind_keys() {
  const auto bind = [&](const char* keys, const char* action) {
    el_set(editor_, EL_BIND, keys, action, nullptr);
  };
  el_set(editor_, EL_EDITOR, "emacs");
  bind("^R", "em-inc-search-prev");
  bind("^W", "ed-delete-prev-word");
  bind("\\e[1~", "ed-move-to-beg");
  bind("\\e[3~", "ed-delete-next-char");
  bind("\\e[4~", "ed-move-to-end");
  bind("\\e[1;5C", "em-next-word");
  bind("\\e[1;5D", "ed-prev-word");
  el_source(editor_, nullptr);

  const auto complete = +[](EditLine* editor, int /*key*/) { return owner_of(editor).complete(); };
  // The narrow form of this call would leak a copy of each text.
  el_wset(editor_, EL_ADDFN, L"complete", L"Complete a name", complete);
  bind("^I", "complete");

  // While a line is edited Ctrl-C is a key like any other, since a signal could come just before the wait.
  const auto cancel = +[](EditLine* editor, int /*key*/) -> unsigned char {
    owner_of(editor).is_cancelled_ = true;
    return CC_EOF;
  };
  el_set(editor_, EL_SETTY, "-d", "-intr", nullptr);
  el_wset(editor_, EL_ADDFN, L"cancel", L"Drop the entry", cancel);
  bind("^C", "cancel");
}

LineEditor::Outcome LineEditor::read(std::string prompt, std::string& line) {
  prompt_ = std::move(prompt);
  is_cancelled_ = false;
  // Without this, what is typed just as the prompt shows would be echoed twice.
  if (isatty(fileno(screen_)) != 0) el_set(editor_, EL_PREP_TERM, 1);
  int size = 0;
  const char* text = el_gets(editor_, &size);
  if (text == nullptr) {
    is_cancelled_ |= size < 0 && errno == EINTR;
    std::fputs(is_cancelled_ ? "^C\n" : "\n", screen_);
  }
  std::fflush(screen_);
  if (text == nullptr) return is_cancelled_ ? Outcome::cancelled : Outcome::ended;

  line = text;
  if (line.ends_with('\n')) line.pop_back();
  remember(line);
  line += '\n';
  return Outcome::entered;
}

// Each line is saved at once, so none is lost however the process ends.
void LineEditor::remember(const std::string& line) {
  if (line.find_first_not_of(" \t") == std::string::npos) return;
  HistEvent event;
  const bool is_new = history(history_, &event, H_ENTER, line.c_str()) > 0;
  if (is_new) history_file_.append(line);
}

unsigned char LineEditor::complete() {
  const LineInfo& info = *el_line(editor_);
  const std::string typed(info.buffer, info.cursor);
  const auto start =
      static_cast<std::size_t>(typed.rend() - std::find_if_not(typed.rbegin(), typed.rend(), is_word_part));
  const std::string word = typed.substr(start);

  // Indented code must survive being pasted.
  if (word.empty() && (typed.empty() || typed.back() == ' ' || typed.back() == '\t') &&
      !typed.starts_with(':')) {
    return el_insertstr(editor_, "\t") == 0 ? CC_REFRESH : CC_ERROR;
  }
  const std::vector<std::string> choices = starting_with(completer_(typed.substr(0, start)), word);
  if (choices.empty()) return CC_ERROR;

  const std::string common = common_start(choices);
  if (choices.size() > 1 && common.size() <= word.size()) {
    show(choices);
    return CC_REDISPLAY;
  }
  el_deletestr(editor_, length_of(word));
  return el_insertstr(editor_, common.c_str()) == 0 ? CC_REFRESH : CC_ERROR;
}

void LineEditor::show(const std::vector<std::string>& choices) const {
  winsize size{};
  const int screen_width =
      ioctl(fileno(screen_), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
  int width = 0;
  for (const std::string& choice : choices) width = std::max(width, length_of(choice) + 2);
  const auto columns = static_cast<std::size_t>(std::max(1, screen_width / width));

  std::string text;
  for (std::size_t index = 0; index < choices.size(); ++index) {
    text += index % columns == 0 ? "\n" : std::string(width - length_of(choices[index - 1]), ' ');
    text += choices[index];
  }
  std::fputs((text + '\n').c_str(), screen_);
}

}  // namespace xeval::cli
