#include "import/place_drafts.h"

#include <algorithm>

#include "core/text/text.h"
#include "geometry/area_index.h"

namespace geoconf {
namespace {

bool has_content(const Place& place) {
  return place.shape || place.radius || place.altitude || place.datum || !place.civic.empty() ||
         !place.taken_back.empty() || !place.parent.text.empty();
}

bool has_country(const Place& place) {
  return !place.civic.get(CivicType::kCountry).empty();
}

bool has_shape(const Place& place) {
  return place.shape.has_value();
}

// A plan's outline and a sheet's point within it say the same.
bool holds(const Shape& outer, const Shape& inner) {
  const auto* polygon = std::get_if<Polygon>(&outer);
  return polygon && std::holds_alternative<Point>(inner) &&
         AreaIndex(*polygon).contains(center_of(inner));
}

// The first thing on which two descriptions disagree, or nothing.
std::string disagreement(const Place& a, const Place& b) {
  if (a.shape && b.shape && a.shape != b.shape && !holds(*a.shape, *b.shape) &&
      !holds(*b.shape, *a.shape)) {
    return "coordinates";
  }
  if (a.radius && b.radius && a.radius != b.radius) return "radius";
  if (a.altitude && b.altitude && a.altitude != b.altitude) return "altitude or level";
  if (a.datum && b.datum && a.datum != b.datum) return "datum";
  if (!a.parent.text.empty() && !b.parent.text.empty() && a.parent.text != b.parent.text) {
    return "parent";
  }
  for (const auto& [translation, type, value] : b.civic.fields()) {
    const auto own = a.civic.get(type, translation);
    if (!own.empty() && own != value) return name_of(type);
  }
  return {};
}

void absorb(Place& place, const Place& other) {
  if (other.shape && (!place.shape || holds(*other.shape, *place.shape))) place.shape = other.shape;
  if (!place.radius) place.radius = other.radius;
  if (!place.altitude) place.altitude = other.altitude;
  if (!place.datum) place.datum = other.datum;
  if (place.parent.text.empty()) place.parent = other.parent;
  for (const auto& key : other.taken_back) {
    if (place.civic.get(key.type, key.translation).empty()) place.taken_back.insert(key);
  }
  for (const auto& [translation, type, value] : other.civic.fields()) {
    if (place.civic.get(type, translation).empty()) place.civic.set(type, value, translation);
    place.taken_back.erase({translation, type});
  }
}

std::string path_of(const CivicAddress& address, std::initializer_list<CivicType> types) {
  std::vector<std::string> parts;
  for (const auto type : types) {
    if (!address.get(type).empty()) parts.emplace_back(address.get(type));
  }
  return join(parts, "/");
}

// Empty if the place says nothing of where it is.
std::string suggested_name(const Place& place) {
  auto name = path_of(place.civic, {CivicType::kBuilding, CivicType::kFloor, CivicType::kRoom});
  if (name.empty() && place.shape) name = "at " + to_string(center_of(*place.shape));
  if (name.empty()) {
    name = path_of(place.civic, {CivicType::kCity, CivicType::kStreet, CivicType::kHouseNumber});
  }
  if (name.empty() && place.civic.fields().size() > 1) name = place.civic.fields().front().value;
  return name.empty() && !place.parent.text.empty() ? "in " + place.parent.text : name;
}

std::string signature_of(const Place& place) {
  const Bounds bounds = place.shape ? bounds_of(*place.shape) : Bounds{{99, 99}, {}};
  return fmt::format("{} {} {} {} {} {} {} {} {}", to_string(place.civic), bounds.latitude.low,
                     bounds.latitude.high, bounds.longitude.low, bounds.longitude.high,
                     place.radius.value_or(Meters{-1}).value,
                     place.altitude ? to_string(*place.altitude) : "",
                     name_of(place.datum.value_or(Datum::kWgs84)), place.parent.text);
}

}  // namespace

std::optional<PlaceDrafts::Id> PlaceDrafts::add(Place place) {
  if (place.name.text.empty()) {
    const auto name = suggested_name(place);
    if (name.empty()) return std::nullopt;
    const auto [entry, is_new] = described_[name].emplace(signature_of(place), drafts_.size());
    if (is_new) drafts_.push_back({std::move(place), true});
    return entry->second;
  }
  const auto [entry, is_new] = named_.emplace(place.name.text, drafts_.size());
  if (is_new) drafts_.push_back({{place.name}});
  Draft& draft = drafts_[entry->second];
  if (const auto subject = disagreement(draft.place, place); !subject.empty()) {
    throw InputError("this row and {} disagree on the {} of place {}; make them agree",
                     diagnostics_.where(draft.place.name.source), subject, quote(place.name.text));
  }
  if (!draft.defined) draft.place.name = place.name;
  draft.defined = draft.defined || has_content(place);
  absorb(draft.place, place);
  return entry->second;
}

std::optional<PlaceDrafts::Id> PlaceDrafts::add_jack(Place place) {
  const bool is_spot = place.name.text.empty() && place.shape;
  const auto id = add(std::move(place));
  if (id && is_spot) drafts_[*id].is_one_jack = true;
  return id;
}

PlaceDrafts::Id PlaceDrafts::add_finished(Place place) {
  const Id id = add(std::move(place)).value();
  drafts_[id].defined = drafts_[id].finished = true;
  return id;
}

std::optional<PlaceDrafts::Id> PlaceDrafts::find(const std::string& name) const {
  const auto found = named_.find(name);
  if (found == named_.end() || !drafts_[found->second].defined) return std::nullopt;
  return found->second;
}

// Rows of one room become one place. If they disagree, each version keeps its own.
void PlaceDrafts::name_described() {
  for (const auto& [name, versions] : described_) {
    const auto known = named_.find(name);
    const Id first = known != named_.end() ? known->second : versions.begin()->second;
    Place whole = drafts_[first].place;
    std::string subject;
    Source source{};
    for (auto version = versions.begin(); version != versions.end() && subject.empty(); ++version) {
      subject = disagreement(whole, drafts_[version->second].place);
      source = drafts_[version->second].place.name.source;
      absorb(whole, drafts_[version->second].place);
    }
    if (subject.empty()) {
      drafts_[first].place = std::move(whole);
      drafts_[first].defined = true;
    } else {
      diagnostics_.warning(
          source, "this row and {} disagree on the {} of {}; each keeps a place of its own",
          diagnostics_.where(whole.name.source), subject, quote(name));
    }
    size_t number = 0;
    for (const auto& [signature, id] : versions) {
      if (subject.empty() && id != first) {
        if (known == named_.end()) drafts_[first].is_one_jack |= drafts_[id].is_one_jack;
        drafts_[id].joined = first;
      } else {
        drafts_[id].place.name.text = unused_name(name, named_, ++number);
        named_.emplace(drafts_[id].place.name.text, id);
      }
    }
  }
}

// Features that share a name have their floor or building before it.
std::optional<PlaceDrafts::Id> PlaceDrafts::feature_for(const Place& room) const {
  using enum CivicType;
  if (room.shape || room.civic.get(kRoom).empty()) return std::nullopt;
  for (const auto& name : {path_of(room.civic, {kFloor, kRoom}),
                           path_of(room.civic, {kBuilding, kRoom}), path_of(room.civic, {kRoom})}) {
    const auto id = find(name);
    if (id && drafts_[*id].place.shape && disagreement(drafts_[*id].place, room).empty()) return id;
  }
  return std::nullopt;
}

// A room without coordinates is the plan's feature of that name, unless several rooms have it.
void PlaceDrafts::join_rooms_to_plans() {
  std::map<Id, std::vector<Id>> claims;
  for (const auto& [name, versions] : described_) {
    for (const auto& [signature, id] : versions) {
      const auto plan = drafts_[id].joined ? std::nullopt : feature_for(drafts_[id].place);
      if (plan) claims[*plan].push_back(id);
    }
  }
  // By the plan's file: the buildings that only the rooms name, and a room of each.
  std::map<FileId, std::map<std::string, Source>> assumed;
  for (const auto& [plan, rooms] : claims) {
    Place& feature = drafts_[plan].place;
    if (rooms.size() > 1) {
      diagnostics_.warning(feature.name.source,
                           "{} are named {}, so none gets these coordinates; give the feature its "
                           "building and floor",
                           count_of(rooms.size(), "room"), quote(feature.name.text));
      continue;
    }
    const Place& room = drafts_[rooms.front()].place;
    const auto building = room.civic.get(CivicType::kBuilding);
    if (!building.empty() && feature.civic.get(CivicType::kBuilding).empty()) {
      assumed[feature.name.source.file].emplace(building, room.name.source);
    }
    absorb(feature, room);
    drafts_[rooms.front()].joined = plan;
    named_.erase(room.name.text);
  }
  for (const auto& [file, buildings] : assumed) {
    if (buildings.size() == 1) continue;
    for (const auto& [building, source] : buildings) {
      diagnostics_.warning(source,
                           "rooms of {} get coordinates from {} by their names alone, as do those "
                           "of another building; give the features their building",
                           quote(building), diagnostics_.where({file}));
    }
  }
}

const Place* PlaceDrafts::parent_of(const Place& place) const {
  const auto id = find(place.parent.text);
  return id ? &drafts_[*id].place : nullptr;
}

template <typename Has>
bool PlaceDrafts::inherits(const Place& place, Has has) const {
  constexpr int kMostSteps = 40;  // A cycle is reported later.
  const Place* outer = &place;
  for (int step = 0; outer != nullptr && step < kMostSteps; ++step, outer = parent_of(*outer)) {
    if (has(*outer)) return true;
  }
  return false;
}

// A room that lacks coordinates or a country lies in the place named like its floor or building.
void PlaceDrafts::adopt(Draft& draft) {
  Place& place = draft.place;
  const std::string building(place.civic.get(CivicType::kBuilding));
  if (draft.finished || !place.parent.text.empty() || (place.shape && has_country(place)) ||
      building.empty() || building == place.name.text) {
    return;
  }
  for (const auto& name :
       {path_of(place.civic, {CivicType::kBuilding, CivicType::kFloor}), building}) {
    const auto outer = name == place.name.text ? std::nullopt : find(name);
    if (outer && (place.shape || !drafts_[*outer].is_one_jack)) {
      place.parent = {name, place.name.source};
      return;
    }
  }
}

void PlaceDrafts::fill(Place& place, const Place& defaults) const {
  if (place.shape && std::holds_alternative<Polygon>(*place.shape)) {
    place.radius.reset();
  } else if (place.shape && !place.radius) {
    place.radius = defaults.radius;
  }
  if (!place.parent.text.empty()) return;
  Place rest = defaults;
  rest.radius.reset();
  if (rest.parent.text == place.name.text) rest.parent = {};
  absorb(place, rest);
}

// What the parent already says need not be said again.
void PlaceDrafts::drop_repeats(Place& place) const {
  const Place* parent = parent_of(place);
  if (parent == nullptr || place.civic.renditions().size() > 1) return;
  CivicAddress own;
  for (const auto& field : place.civic.fields()) {
    std::string_view inherited;
    inherits(*parent, [&](const Place& outer) {
      inherited = outer.civic.get(field.type);
      return !inherited.empty() || outer.civic.renditions().size() > 1;
    });
    if (inherited != field.value) own.set(field.type, field.value);
  }
  place.civic = std::move(own);
}

void PlaceDrafts::drop_addresses_without_country(const std::vector<Id>& ids) {
  size_t count = 0;
  Source first{};
  std::vector<bool> lends(drafts_.size());
  for (const Id id : ids) {
    if (const auto parent = find(drafts_[id].place.parent.text);
        parent && has_country(drafts_[id].place)) {
      lends[*parent] = true;
    }
  }
  for (const Id id : ids) {
    Place& place = drafts_[id].place;
    if (drafts_[id].finished || lends[id] || place.civic.empty() || inherits(place, has_country)) {
      continue;
    }
    if (!inherits(place, has_shape)) continue;  // With nothing else to tell, it stays an error.
    if (count++ == 0) first = place.name.source;
    place.civic = {};
  }
  if (count > 0) {
    diagnostics_.warning(first,
                         "the civic address (building, floor, room and the like) of {} is left "
                         "out, since it needs a country; add --country",
                         count_of(count, "place"));
  }
}

std::vector<Place> PlaceDrafts::finish(const Place& defaults) {
  name_described();
  join_rooms_to_plans();
  std::vector<Id> ids;
  for (const auto& [name, id] : named_) {
    if (drafts_[id].defined) ids.push_back(id);
  }
  for (const Id id : ids) adopt(drafts_[id]);
  for (const Id id : ids) {
    if (!drafts_[id].finished) fill(drafts_[id].place, defaults);
  }
  drop_addresses_without_country(ids);
  for (const Id id : ids) {
    if (!drafts_[id].finished) drop_repeats(drafts_[id].place);
  }
  const bool has_coordinates =
      std::any_of(ids.begin(), ids.end(), [&](Id id) { return has_shape(drafts_[id].place); });
  std::vector<Place> places;
  for (const Id id : ids) {
    const Place& place = places.emplace_back(drafts_[id].place);
    const bool is_room = !place.civic.get(CivicType::kRoom).empty();
    if (has_coordinates && is_room && !drafts_[id].finished && !inherits(place, has_shape)) {
      diagnostics_.warning(place.name.source,
                           "place {} has no coordinates, though others have; is its name misspelt?",
                           quote(place.name.text));
    }
  }
  return places;
}

const std::string& PlaceDrafts::name(Id id) const {
  return drafts_[id].joined ? name(*drafts_[id].joined) : drafts_[id].place.name.text;
}

}  // namespace geoconf
