#include "files/yaml_stream.h"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <istream>
#include <map>
#include <set>

#include "files/input.h"
#include "text/text.h"

namespace geoconf {
namespace {

using Kind = YamlNode::Kind;

constexpr size_t kDeepestNesting = 32;
constexpr size_t kMostAliasBytes = size_t{128} << 20;
constexpr size_t kMostEntryNodes = 2'500'000;
constexpr size_t kMostPendingMarks = 1'000'000;
constexpr ptrdiff_t kMostPendingBrackets = 5'000;

// yaml-cpp scans a whole bracketed value before its first event, at some 100 bytes a token. This
// buffer stops a text that would make it hold too many.
class MeteredBuffer : public std::streambuf {
 public:
  explicit MeteredBuffer(std::string_view text) : text_(text) {
    auto* begin = const_cast<char*>(text.data());  // streambuf only reads it.
    setg(begin, begin, begin + text.size());
  }

  void saw_event() { marks_ = 0, brackets_ = 0; }

 protected:
  std::streamsize xsgetn(char* target, std::streamsize wanted) override {
    const auto offset = static_cast<size_t>(gptr() - eback());
    const auto count = std::streambuf::xsgetn(target, wanted);
    for (const char c : text_.substr(offset, static_cast<size_t>(count))) {
      if (is_letter(c) || is_digit(c) || c == ' ') continue;
      marks_ += std::string_view("[]{},:&*!?\"'").find(c) != std::string_view::npos ? 1 : 0;
      brackets_ += (c == '[' || c == '{' ? 1 : 0) - (c == ']' || c == '}' ? 1 : 0);
    }
    if (brackets_ > kMostPendingBrackets) {
      throw TextError::at(text_, offset,
                          fmt::format("nested past the limit of {} levels", kDeepestNesting));
    }
    if (marks_ > kMostPendingMarks) {
      throw TextError::at(text_, offset,
                          "one bracketed value is past the limit of a million tokens; write it "
                          "with indentation");
    }
    return count;
  }

 private:
  std::string_view text_;
  size_t marks_ = 0;
  ptrdiff_t brackets_ = 0;
};

void merge_into(YamlNode& map, const YamlNode& other) {
  std::set<std::string> taken;
  for (size_t i = 0; i < map.children.size(); i += 2) taken.insert(map.children[i].text);
  for (size_t i = 0; i < other.children.size(); i += 2) {
    if (taken.contains(other.children[i].text)) continue;
    map.children.push_back(other.children[i]);
    map.children.push_back(other.children[i + 1]);
  }
}

TextError error_at(Source source, std::string_view message) {
  return {source.line, source.column, message};
}

void apply_merge_key(YamlNode& map) {
  for (auto key = map.children.begin(); key != map.children.end(); key += 2) {
    if (key->text != "<<") continue;
    YamlNode value = std::move(key[1]);
    map.children.erase(key, key + 2);
    const auto others = value.kind == Kind::kList ? std::move(value.children) : std::vector{value};
    for (const auto& other : others) {
      if (other.kind != Kind::kMap || others.size() > kDeepestNesting) {
        throw error_at(other.source, "<< takes a map, or a short list of maps");
      }
      merge_into(map, other);
    }
    return;
  }
}

class Builder : public YAML::EventHandler {
 public:
  Builder(std::string_view text, FileId file, MeteredBuffer& buffer, YamlListener& listener)
      : text_(text), file_(file), buffer_(buffer), listener_(listener) {}

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override { anchors_.clear(); }

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    YamlNode node{Kind::kNull, source_of(mark)};
    if (expects_key()) {  // A key is text, even one that YAML would read as null.
      const auto rest = text_.substr(std::min(static_cast<size_t>(mark.pos), text_.size()));
      for (const auto* spelling : {"~", "null", "Null", "NULL"}) {
        if (rest.starts_with(spelling)) node = {Kind::kScalar, node.source, spelling};
      }
    } else if (!open_.empty() && open_.back().node.kind == Kind::kMap) {
      node.source = open_.back().node.children.back().source;  // Its mark is the next token's.
    }
    finish({std::move(node), anchor});
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto target = anchors_.find(anchor);
    if (target == anchors_.end()) {
      throw error_at(source_of(mark), "an alias cannot refer to a section, or to what holds it");
    }
    charge(target->second);
    Item copy{target->second.node, YAML::NullAnchor, target->second.bytes, target->second.depth};
    copy.node.source = source_of(mark);
    finish(std::move(copy));
  }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    finish({{Kind::kScalar, source_of(mark), value}, anchor, sizeof(YamlNode) + value.size()});
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    begin({Kind::kList, source_of(mark)}, anchor);
  }
  void OnSequenceEnd() override { end(); }

  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    begin({Kind::kMap, source_of(mark)}, anchor);
  }
  void OnMapEnd() override { end(); }

 private:
  struct Item {
    YamlNode node;
    YAML::anchor_t anchor;
    size_t bytes = sizeof(YamlNode);
    size_t depth = 0;
  };

  Source source_of(const YAML::Mark& mark) const {
    return {file_, static_cast<uint32_t>(mark.line + 1), static_cast<uint32_t>(mark.column + 1)};
  }

  bool expects_key() const {
    return !open_.empty() && open_.back().node.kind == Kind::kMap &&
           open_.back().node.children.size() % 2 == 0;
  }

  void charge(const Item& item) {
    alias_bytes_ += item.bytes;
    if (alias_bytes_ > kMostAliasBytes) {
      throw error_at(item.node.source, "anchors and aliases expand past the limit of 128 MiB");
    }
  }

  void check_depth(size_t depth, Source source) const {
    if (open_.size() + depth > kDeepestNesting) {
      throw error_at(source, fmt::format("nested past the limit of {} levels", kDeepestNesting));
    }
  }

  void check_root(const YamlNode& node) {
    if (node.kind != Kind::kMap) {
      throw error_at(node.source, "a wiremap is a map of keys; begin it with version: 1");
    }
    if (std::exchange(has_root_, true)) {
      throw error_at(node.source, "a second YAML document; remove the --- or use include");
    }
  }

  void begin(YamlNode node, YAML::anchor_t anchor) {
    buffer_.saw_event();
    check_depth(1, node.source);
    if (open_.empty()) check_root(node);
    if (open_.size() == 1 && !expects_key() && node.kind == Kind::kMap) {
      auto& pair = open_.back().node.children;
      if (listener_.is_section(pair.front().text)) {
        listener_.on_key(pair.front(), node);
        section_ = pair.front().text;
        pair.clear();
      }
    }
    open_.push_back({std::move(node), anchor});
  }

  void end() {
    Item item = std::move(open_.back());
    open_.pop_back();
    if (open_.size() == 1 && !section_.empty()) {
      section_.clear();
    } else if (!open_.empty()) {
      if (item.node.kind == Kind::kMap) apply_merge_key(item.node);
      finish(std::move(item));
    }
  }

  void finish(Item item) {
    buffer_.saw_event();
    if (open_.empty()) {
      if (item.node.kind != Kind::kNull) check_root(item.node);
      return;
    }
    check_depth(item.depth, item.node.source);
    if (++entry_nodes_ > kMostEntryNodes) {
      throw error_at(item.node.source,
                     fmt::format("one entry is past the limit of {} values", kMostEntryNodes));
    }
    if (item.anchor != YAML::NullAnchor) {
      charge(item);
      anchors_.insert_or_assign(item.anchor, item);
    }
    Item& parent = open_.back();
    parent.bytes += item.bytes;
    parent.depth = std::max(parent.depth, item.depth + 1);
    parent.node.children.push_back(std::move(item.node));
    if (open_.size() == (section_.empty() ? 1 : 2) && parent.node.children.size() == 2) {
      deliver(parent.node.children[0], parent.node.children[1]);
      parent.node.children.clear();
      entry_nodes_ = 0;
    }
  }

  void deliver(const YamlNode& key, const YamlNode& value) {
    if (!section_.empty()) {
      listener_.on_entry(section_, key, value);
    } else if (listener_.is_section(key.text) && value.kind == Kind::kMap) {
      throw error_at(value.source, "a whole section cannot be an alias");
    } else {
      listener_.on_key(key, value);
    }
  }

  std::string_view text_;
  FileId file_;
  MeteredBuffer& buffer_;
  YamlListener& listener_;
  std::vector<Item> open_;
  std::string section_;
  std::map<YAML::anchor_t, Item> anchors_;
  size_t alias_bytes_ = 0;
  size_t entry_nodes_ = 0;
  bool has_root_ = false;
};

// yaml-cpp's words, and the likeliest cause behind them.
std::string explain(const YAML::Exception& error, std::string_view text) {
  const auto at = std::min(static_cast<size_t>(std::max(error.mark.pos, 0)), text.size());
  auto line = text.substr(text.substr(0, at).rfind('\n') + 1);
  line = line.substr(0, line.find('\n'));
  std::string_view advice = "check the indentation and the quotes";
  if (line.find('\t') != std::string_view::npos) {
    advice = "indent with spaces, not tabs";
  } else if (line.find("{port}") != std::string_view::npos) {
    advice = "put a circuit-format template in quotes";
  } else if (error.msg.find("flow") != std::string::npos) {
    advice = "close each bracket, and quote a value that holds one";
  }
  return fmt::format("not valid YAML ({}); {}", escape(error.msg.substr(0, 100)), advice);
}

}  // namespace

void stream_yaml(std::string_view text, FileId file, YamlListener& listener) {
  MeteredBuffer buffer(text);
  std::istream stream(&buffer);
  Builder builder(text, file, buffer, listener);
  try {
    YAML::Parser parser(stream);
    // yaml-cpp makes endless empty documents of some stray characters, such as a lone comma.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents > 8) throw TextError(1, 1, "not valid YAML; look for a stray comma or ---");
    }
  } catch (const YAML::Exception& error) {
    throw TextError(static_cast<size_t>(std::max(error.mark.line, 0)) + 1,
                    static_cast<size_t>(std::max(error.mark.column, 0)) + 1, explain(error, text));
  }
}

}  // namespace geoconf
