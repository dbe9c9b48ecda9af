#include "import/join_report.h"

#include <algorithm>

#include "core/text/name_hints.h"
#include "core/text/text.h"

namespace geoconf {
namespace {

std::string room_name(const Draft& draft) {
  const auto room = draft.place.civic.get(CivicType::kRoom);
  return room.empty() ? draft.label : std::string(room);
}

// The rooms that the plans have in one building.
class PlannedRooms {
 public:
  void add(const Draft& room) { by_key_.emplace(comparable(room_name(room)), room_name(room)); }

  // "Rm 101" has a room's name as one of its words.
  std::string hint(const std::string& name) {
    const std::string key = comparable(name);
    if (by_key_.contains(key)) {
      return "; the plan has that name on another floor, or at another address";
    }
    for (const auto word : words(key, " -./")) {
      const auto found = by_key_.find(comparable(word));
      if (found != by_key_.end()) return fmt::format("; did you mean {}?", quote(found->second));
    }
    if (!hints_) {
      std::vector<std::string_view> names;
      names.reserve(by_key_.size());
      for (const auto& entry : by_key_) names.emplace_back(entry.second);
      hints_.emplace(std::move(names));
    }
    if (auto near = hints_->hint(name); !near.empty()) return near;
    const auto next = by_key_.lower_bound(key);
    return "; the nearest name is " +
           quote((next != by_key_.end() ? next : std::prev(next))->second);
  }

 private:
  std::map<std::string, std::string> by_key_;
  std::optional<NameHints> hints_;
};

// The draft that has the row's room: its place, or the room around a desk.
const Draft& holder_of(const Drafts& drafts, DraftId id) {
  const Draft& own = drafts[drafts.resolve(id)];
  const auto parent = own.place.shape ? std::nullopt : drafts.parent_of(own.place);
  return parent && comparable(room_name(drafts[*parent])) == comparable(room_name(own))
             ? drafts[*parent]
             : own;
}

struct Cause {
  Source first;
  std::vector<std::string> rooms{};
};

}  // namespace

std::set<std::string> report_lost_rooms(const Drafts& drafts, Diagnostics& diagnostics) {
  std::map<std::string, PlannedRooms> plans;  // By building.
  std::set<std::pair<std::string, std::string>> floors;
  bool has_coordinates = false;
  for (DraftId id = 0; id < drafts.size(); ++id) {
    const Draft& draft = drafts[id];
    if (!drafts.stands(id) || !draft.place.shape) continue;
    has_coordinates = true;
    const std::string& building = draft.key[RoomKey::kBuilding];
    const bool is_room =
        !draft.place.civic.get(CivicType::kRoom).empty() ||
        (draft.kind == Draft::Kind::kFeature && comparable(draft.label) != building);
    if (!is_room || draft.is_row()) continue;
    plans[building].add(draft);
    floors.emplace(building, draft.key[RoomKey::kFloor]);
  }

  std::set<std::string> lost;
  std::map<std::string, Cause> causes;
  for (DraftId id = 0; id < drafts.size() && has_coordinates; ++id) {
    const Draft& row = drafts[id];
    const Draft& own = drafts[drafts.resolve(id)];
    if (!row.is_row() || row.place.civic.get(CivicType::kRoom).empty() ||
        holder_of(drafts, id).place.shape) {
      continue;
    }
    if (plans.empty() && drafts.whole(own.place).shape) continue;
    if (!lost.insert(own.place.name.text).second) continue;
    const std::string& building = row.key[RoomKey::kBuilding];
    const std::string& floor = row.key[RoomKey::kFloor];
    auto plan = plans.find(building);
    if (plan == plans.end()) {
      plan = building.empty() && plans.size() == 1 ? plans.begin() : plans.find("");
    }
    std::string cause = !row.doubt.empty() ? row.doubt : own.doubt;
    if (!cause.empty()) {
      cause = "has no coordinates of its own, because " + cause;
    } else if (plans.empty()) {
      cause = "has no coordinates, though others have";
    } else if (plan == plans.end()) {
      cause = "is not on the plan, which has no room in " +
              (building.empty() ? "a building without a name"
                                : quote(row.place.civic.get(CivicType::kBuilding)));
    } else if (!floor.empty() && !floors.contains({plan->first, floor}) &&
               !floors.contains({plan->first, ""})) {
      cause =
          "is not on the plan, which has no floor " + quote(row.place.civic.get(CivicType::kFloor));
    } else {
      diagnostics.warning(row.place.name.source, "room {} is not on the plan{}",
                          quote(own.place.name.text), plan->second.hint(room_name(row)));
      continue;
    }
    causes.try_emplace(cause, Cause{row.place.name.source})
        .first->second.rooms.push_back(quote(own.place.name.text));
  }
  for (const auto& [text, cause] : causes) {
    const auto others = join({cause.rooms.begin() + 1, cause.rooms.end()}, ", ");
    diagnostics.warning(cause.first, "room {} {}{}", cause.rooms.front(), text,
                        others.empty()
                            ? ""
                            : fmt::format(". The same goes for {}: {}",
                                          count_of(cause.rooms.size() - 1, "other room"), others));
  }
  if (plans.empty()) lost.clear();
  return lost;
}

JackCounts count_jacks(const CheckedWiremap& wiremap, const std::set<std::string>& lost) {
  JackCounts counts;
  std::vector<size_t JackCounts::*> grades(wiremap.places().size());
  const auto grade = [&](PlaceId id) {
    const Place& own = wiremap.places()[id];
    const Location location = wiremap.places().location(id);
    const auto has = [&](std::string_view names) {
      return std::ranges::any_of(words(names), [&](auto name) {
        return !location.civic.get(parse_civic_type(name)).empty();
      });
    };
    const bool is_building =
        comparable(own.name.text) == comparable(location.civic.get(CivicType::kBuilding));
    const bool is_spot =
        own.shape && !is_building && (!own.parent.text.empty() || !has("street building"));
    if (!lost.contains(own.name.text) && (is_spot || has("room seat additional"))) {
      return &JackCounts::room;
    }
    return location.shape || has("building street") ? &JackCounts::building : &JackCounts::nothing;
  };
  for (uint32_t id = 0; id < wiremap.table().size(); ++id) {
    const Answer entry = wiremap.table()[id];
    if (!entry.is_exact()) continue;
    if (grades[entry.place_id] == nullptr) grades[entry.place_id] = grade(entry.place_id);
    ++(counts.*grades[entry.place_id]);
  }
  return counts;
}

}  // namespace geoconf
