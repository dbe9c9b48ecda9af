#include "core/table/port_check.h"

#include <algorithm>

#include "core/text/number.h"
#include "core/text/text.h"

namespace geoconf {
namespace {

// The keys that a switch's formats can give.
class KeySpace {
 public:
  KeySpace(const SwitchIndex& switches, SwitchId id) {
    for (const Protocol protocol : {Protocol::kDhcp4, Protocol::kDhcp6}) {
      for (const CircuitFormat* format : switches.formats(id, protocol)) {
        has_text_ |= !format->reads_bytes();
        if (format->reads_bytes()) layouts_.push_back(format->largest_parts());
      }
    }
  }

  bool has_text() const { return has_text_; }

  bool holds(std::string_view key) const {
    if (has_text_) return true;
    const auto parts = split(key, '/');
    return std::ranges::any_of(layouts_, [&](const auto& largest) {
      return std::ranges::equal(parts, largest, [](std::string_view part, uint64_t most) {
        const auto number = to_unsigned(part);
        return number && *number <= most && (part.size() == 1 || part.front() != '0');
      });
    });
  }

  // "0/0 to 255/255"
  std::string describe() const {
    std::vector<std::string> ranges;
    for (const auto& largest : layouts_) {
      std::vector<std::string> highest(largest.size());
      std::ranges::transform(largest, highest.begin(), [](auto n) { return std::to_string(n); });
      const auto range = fmt::format(
          "{} to {}", join(std::vector<std::string>(largest.size(), "0"), "/"), join(highest, "/"));
      if (std::ranges::find(ranges, range) == ranges.end()) ranges.push_back(range);
    }
    return join(ranges, ", or ");
  }

 private:
  std::vector<std::vector<uint64_t>> layouts_;
  bool has_text_ = false;
};

// Some of the keys that lead to the entry. A part that the name leaves out is tried as 0 and 1.
std::vector<std::string> keys_leading_to(const Table& table, const KeySpace& space, SwitchId id,
                                         uint32_t entry, std::string_view name) {
  std::vector<std::string> keys;
  const auto consider = [&](std::string key, bool is_renamed) {
    if (space.holds(key) && table.switches().renames(id, key) == is_renamed &&
        table.find_port({id, {key}, is_renamed}) == entry && std::ranges::count(keys, key) == 0) {
      keys.push_back(std::move(key));
    }
  };
  for (const PortName& pattern : table.switches().port_names(id)) {
    for (const auto& parts : pattern.keys_of(name)) {
      for (const char* filler : {"0", "1"}) {
        auto filled = parts;
        std::ranges::replace(filled, std::string(), filler);
        consider(join(filled, "/"), true);
      }
    }
  }
  if (keys.empty()) consider(std::string(name), false);
  return keys;
}

}  // namespace

void check_ports(const Table& table, const KeyIndex& keys, SwitchId id,
                 std::span<const ListedPort> ports, Diagnostics& diagnostics) {
  const KeySpace space(table.switches(), id);
  const bool has_names = !table.switches().port_names(id).empty();
  if (space.has_text() && !has_names) return;
  bool saw_none = false;
  bool saw_two = false;
  for (const auto& [entry, source] : ports) {
    const std::string_view name = keys.bytes(entry);
    if (!has_names && space.holds(name)) continue;
    const auto found = keys_leading_to(table, space, id, entry, name);
    if (found.empty() && !std::exchange(saw_none, true)) {
      const auto gives =
          fmt::format("this switch's circuit-format gives the keys {}", space.describe());
      diagnostics.warning(source, "port {} can never match: {}", quote(name),
                          !has_names ? gives + "; list those, or add a port-name"
                          : space.has_text()
                              ? "this switch's port-name gives that name to no key"
                              : gives + ", and its port-name leads from none of them to that name");
    } else if (found.size() > 1 && !std::exchange(saw_two, true)) {
      diagnostics.warning(
          source,
          "the keys {} and {} both give port {}, so one of them would get the wrong "
          "jack; let port-name tell them apart",
          quote(found[0]), quote(found[1]), quote(name));
    }
  }
}

}  // namespace geoconf
