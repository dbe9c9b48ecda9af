#include "netbox/nesting.h"

#include <algorithm>

#include "core/text/error.h"
#include "core/text/text.h"

namespace geoconf::netbox {
namespace {

constexpr size_t kDeepestLocation = 32;

// "Floor 2", "2nd floor", "Level B1" or "Basement"; but not "Trading floor".
bool names_a_floor(std::string_view name) {
  const std::string text = lower(name);
  const auto parts = words(text, " -.");
  const auto is_one_of = [](std::string_view word, std::string_view list) {
    return std::ranges::count(words(list), word) > 0;
  };
  const auto is_noun = [&](auto word) { return is_one_of(word, "floor level storey fl flr"); };
  const auto is_count = [&](std::string_view word) {
    return std::ranges::any_of(word, is_digit) || word.size() == 1 ||
           is_one_of(word, "ground first second third fourth fifth top lower upper basement");
  };
  if (parts.size() == 1) return is_one_of(parts[0], "basement ground mezzanine");
  return parts.size() == 2 &&
         ((is_noun(parts[0]) && is_count(parts[1])) || (is_count(parts[0]) && is_noun(parts[1])));
}

Levels guess_levels(const std::vector<std::string_view>& names, bool has_children) {
  size_t floor = std::ranges::find_if(names, names_a_floor) - names.begin();
  if (floor == names.size() && names.size() + (has_children ? 1 : 0) >= 3) floor = 1;
  Levels levels;
  for (size_t depth = 0; depth < names.size(); ++depth) {
    const bool is_innermost = depth + 1 == names.size() && !has_children;
    levels.emplace_back(depth == floor                  ? CivicType::kFloor
                        : depth > floor || is_innermost ? CivicType::kRoom
                                                        : CivicType::kBuilding);
  }
  return levels;
}

}  // namespace

Levels parse_levels(std::string_view text) {
  Levels levels;
  for (const auto word : split(text, ',')) {
    levels.push_back(trim(word) == "ignore" ? std::nullopt
                                            : std::optional(parse_civic_type(trim(word))));
  }
  return levels;
}

Nesting::Nesting(const Inventory& inventory, Levels levels)
    : inventory_(inventory), levels_(std::move(levels)) {
  for (const auto& [id, space] : inventory.spaces) parents_.insert(space.parent);
}

CivicAddress Nesting::address_of(Id space) const {
  std::vector<std::string_view> names;
  for (Id id = space; id != 0;) {
    const Space* own = find_object(inventory_.spaces, id);
    if (own == nullptr) {
      throw InputError("a location is missing from the lists; may the token view it?");
    }
    if (names.size() == kDeepestLocation) {
      throw InputError("locations are past the limit of 32 levels");
    }
    names.insert(names.begin(), own->name);
    id = own->parent;
  }
  const Levels levels = levels_.empty() ? guess_levels(names, parents_.contains(space)) : levels_;
  CivicAddress address;
  for (size_t depth = 0; depth < names.size(); ++depth) {
    const auto type = levels[std::min(depth, levels.size() - 1)];
    if (!type) continue;
    const std::string_view outer = address.get(*type);
    address.set(*type, fmt::format("{}{}{}", outer, outer.empty() ? "" : ", ", names[depth]));
  }
  return address;
}

}  // namespace geoconf::netbox
