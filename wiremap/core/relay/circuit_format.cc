#include "core/relay/circuit_format.h"

#include <algorithm>
#include <cstring>
#include <map>

#include "core/text/error.h"
#include "core/text/text.h"

namespace geoconf {
namespace {

constexpr std::string_view kFromRemoteId = "remote-id:";
constexpr size_t kNowhere = ByteView::npos;

const std::map<std::string_view, std::vector<std::string_view>> kNamedFormats{
    {"text", {"{port}"}},
    {"cisco-string", {"{port}"}},
    {"dhcrelay", {"{port}"}},
    {"vlan-mod-port", {"vlan-mod-port"}},
    {"h3c", {"h3c"}},
    {"huawei-extend", {"huawei-extend"}},
    {"procurve", {"procurve"}},
    {"huawei", {"{port}:{vlan} {switch}/0/0/0/0/0"}},
    {"huawei-v6", {"remote-id:{duid} {port}:{vlan}"}},
    {"juniper", {"{port}.{any}:{vlan}", "{port}:{vlan}", "{port}.{any}"}},
    {"juniper-prefix", {"{switch}:{port}.{any}:{vlan}", "{switch}:{port}:{vlan}"}},
    {"arista", {"{port}:{vlan}", "{port}"}},
    {"arista-v6", {"remote-id:{port}:{vlan}", "{port}"}},
    {"extreme", {"{vlan}-{port}"}},
    {"extreme-v6", {"remote-id:{vlan}_{port}_{any}", "remote-id:{vlan}_{port}"}},
    {"mikrotik", {"{switch} eth {port}"}},
    {"sonic", {"{switch}:{port}:{vlan}", "{switch}:{port}"}},
    {"tr-101", {"{switch} eth {port}:{vlan}", "{switch} eth {port}"}},
};

size_t count_occurrences(std::string_view text, std::string_view part) {
  size_t count = 0;
  for (size_t at = text.find(part); at != kNowhere; at = text.find(part, at + part.size())) ++count;
  return count;
}

size_t find_after(ByteView id, ByteView delimiter, size_t skipped) {
  size_t at = id.find(delimiter);
  while (skipped-- > 0 && at != kNowhere) at = id.find(delimiter, at + delimiter.size());
  return at;
}

size_t find_before(ByteView id, ByteView delimiter, size_t skipped) {
  // rfind() would call memcmp() at each position.
  if (id.empty()) return kNowhere;
  for (size_t end = id.size();;) {
    const auto* first = static_cast<const char*>(memrchr(id.data(), delimiter.front(), end));
    if (first == nullptr) return kNowhere;
    end = first - id.data();
    if (!id.substr(end).starts_with(delimiter)) continue;
    if (skipped-- == 0) return end;
    id = id.substr(0, end);
  }
}

}  // namespace

std::vector<CircuitFormat> CircuitFormat::parse(std::string_view text,
                                                std::string_view switch_name) {
  if (text.find('{') != kNowhere) return {CircuitFormat(text, switch_name)};
  const bool from_remote_id = text.starts_with(kFromRemoteId);
  const auto name = trim(text.substr(from_remote_id ? kFromRemoteId.size() : 0));
  const auto named = kNamedFormats.find(name);
  if (named == kNamedFormats.end()) {
    std::vector<std::string> names;
    names.reserve(kNamedFormats.size());
    for (const auto& known : kNamedFormats) names.emplace_back(known.first);
    throw InputError("unknown circuit format {}, and no template with {{port}}{}", quote(name),
                     suggest(name, names));
  }
  std::vector<CircuitFormat> formats;
  for (const auto meaning : named->second) {
    formats.push_back(CircuitFormat(meaning, switch_name));
    formats.back().reads_remote_id_ |= from_remote_id;
  }
  return formats;
}

CircuitFormat::CircuitFormat(std::string_view text, std::string_view switch_name)
    : reads_remote_id_(text.starts_with(kFromRemoteId)) {
  text_ = text.substr(reads_remote_id_ ? kFromRemoteId.size() : 0);
  if (text_ == "vlan-mod-port") layout_ = Layout::kVlanModPort;
  if (text_ == "h3c") layout_ = Layout::kVlanInterface;
  if (text_ == "huawei-extend") layout_ = Layout::kVlanSlotPort;
  if (text_ == "procurve") layout_ = Layout::kIndex;
  if (layout_ == Layout::kTemplate) parse_template(text_, switch_name);
}

void CircuitFormat::parse_template(std::string_view text, std::string_view switch_name) {
  static const std::map<std::string_view, Kind> kKinds{{"port", Kind::kPort},
                                                       {"switch", Kind::kSwitch},
                                                       {"vlan", Kind::kIgnored},
                                                       {"any", Kind::kIgnored},
                                                       {"duid", Kind::kDuid}};
  if (count_occurrences(text, "{port}") != 1 || count_occurrences(text, "{switch}") > 1) {
    throw InputError("the template {} needs one {{port}}, and at most one {{switch}}", quote(text));
  }
  const auto parts = split(text, '{');
  prefix_ = parts.front();
  bool past_port = false;
  for (size_t i = 1; i < parts.size(); ++i) {
    const auto halves = split(parts[i], '}');
    const auto kind = kKinds.find(halves.front());
    if (halves.size() != 2 || kind == kKinds.end()) {
      throw InputError(
          "the template {} has an unknown field; write {{port}}, {{switch}}, {{vlan}}, {{any}} or "
          "{{duid}}",
          quote(text));
    }
    if (halves.back().empty() && i + 1 < parts.size()) {
      throw InputError("the template {} needs some text between its fields", quote(text));
    }
    Field field{kind->second, past_port ? suffix_ : std::string(halves.back())};
    suffix_ = halves.back();
    if (field.kind == Kind::kSwitch) {
      names_switch_ = true;
      field.skipped = count_occurrences(switch_name, field.delimiter);
    }
    if (field.kind == Kind::kPort) {
      past_port = true;
    } else if (past_port) {
      after_.insert(after_.begin(), std::move(field));
    } else {
      before_.push_back(std::move(field));
    }
  }
}

std::optional<CircuitFormat::Reading> CircuitFormat::read(const Origin& origin) const {
  const ByteView id = reads_remote_id_ ? origin.remote_id : origin.circuit_id;
  if (layout_ != Layout::kTemplate) return read_binary(id);
  // The colons of a MAC address are not a template's.
  if (reads_remote_id_ && id.size() == 17 && to_mac(id)) return std::nullopt;
  return read_template(unwrap_text(id));
}

std::optional<CircuitFormat::Reading> CircuitFormat::read_template(ByteView id) const {
  if (!id.starts_with(prefix_)) return std::nullopt;
  id.remove_prefix(prefix_.size());
  if (!id.ends_with(suffix_)) return std::nullopt;
  id.remove_suffix(suffix_.size());
  ByteView name;
  for (const auto& [kind, delimiter, skipped] : after_) {
    const size_t at = find_before(id, delimiter, skipped);
    if (at == kNowhere) return std::nullopt;
    if (kind == Kind::kSwitch) name = id.substr(at + delimiter.size());
    id = id.substr(0, at);
  }
  for (const auto& [kind, delimiter, skipped] : before_) {
    // The client chooses its DUID, so a delimiter inside it must not end the field.
    const size_t at =
        kind == Kind::kDuid ? id.rfind(delimiter) : find_after(id, delimiter, skipped);
    if (at == kNowhere) return std::nullopt;
    if (kind == Kind::kSwitch) name = id.substr(0, at);
    id.remove_prefix(at + delimiter.size());
  }
  if (id.empty() || !is_printable(id)) return std::nullopt;
  return Reading{std::string(id), name};
}

std::optional<CircuitFormat::Reading> CircuitFormat::read_binary(ByteView id) const {
  if (layout_ == Layout::kIndex) {
    if (id.empty() || id.size() > 4) return std::nullopt;
    return Reading{std::to_string(read_big_endian(id))};
  }
  if (id.size() != 6 || byte_at(id, 0) != 0 || byte_at(id, 1) != 4) return std::nullopt;
  const unsigned high = byte_at(id, 4);
  const unsigned low = byte_at(id, 5);
  if (layout_ == Layout::kVlanInterface) return Reading{std::to_string(high << 8 | low)};
  std::string port = std::to_string(layout_ == Layout::kVlanModPort ? high : high >> 3);
  if (layout_ == Layout::kVlanSlotPort) port.append("/").append(std::to_string(high & 7));
  port.append("/").append(std::to_string(low));
  return Reading{std::move(port)};
}

bool CircuitFormat::can_give(std::string_view port) const {
  if (layout_ == Layout::kTemplate) return true;
  const auto numbers = split(port, '/');
  const size_t count = layout_ == Layout::kVlanSlotPort  ? 3
                       : layout_ == Layout::kVlanModPort ? 2
                                                         : 1;
  return numbers.size() == count && std::all_of(numbers.begin(), numbers.end(), [](auto number) {
           return all_digits(number) && (number.size() == 1 || number.front() != '0');
         });
}

std::string CircuitFormat::signature() const {
  size_t skipped = 0;
  for (const auto& field : before_) skipped += field.skipped;
  for (const auto& field : after_) skipped += field.skipped;
  return fmt::format("{} {} {}", reads_remote_id_, skipped, text_);
}

}  // namespace geoconf
