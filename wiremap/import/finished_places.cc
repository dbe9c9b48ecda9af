#include "import/finished_places.h"

#include "core/text/text.h"
#include "import/place_groups.h"
#include "import/place_merge.h"

namespace geoconf {
namespace {

bool has_country(const Place& place) {
  return !place.civic.get(CivicType::kCountry).empty();
}

void fill(Place& place, const Place& defaults) {
  if (place.shape && std::holds_alternative<Polygon>(*place.shape)) {
    place.radius.reset();
  } else if (place.shape && !place.radius) {
    place.radius = defaults.radius;
  }
  if (!place.parent.text.empty()) return;
  Place rest = defaults;
  rest.radius.reset();
  if (rest.parent.text == place.name.text) rest.parent = {};
  absorb(place, Place(place), rest);
}

void drop_addresses_without_country(Drafts& drafts, const std::vector<DraftId>& ids,
                                    Diagnostics& diagnostics) {
  std::vector<bool> lends(drafts.size());
  for (const DraftId id : ids) {
    const auto parent = drafts.parent_of(drafts[id].place);
    if (parent && has_country(drafts[id].place)) lends[*parent] = true;
  }
  size_t count = 0;
  Source first{};
  for (const DraftId id : ids) {
    Place& place = drafts[id].place;
    if (lends[id] || place.civic.empty() || has_country(place)) continue;
    const Place whole = drafts.whole(place);
    if (has_country(whole) || !whole.shape) {
      continue;  // With nothing else to tell, it stays an error.
    }
    if (count++ == 0) first = place.name.source;
    place.civic = {};
  }
  if (count > 0) {
    diagnostics.warning(first,
                        "the civic address (building, floor, room and the like) of {} is left out, "
                        "since it needs a country; add --country",
                        count_of(count, "place"));
  }
}

// What the parent says need not be said again, as long as the place then still inherits it.
void drop_repeats(const Drafts& drafts, Place& place) {
  const auto parent = drafts.parent_of(place);
  if (!parent || place.civic.renditions().size() > 1) return;
  const CivicAddress inherited = drafts.whole(drafts[*parent].place).civic;
  if (inherited.renditions().size() > 1) return;
  const CivicAddress all = std::exchange(place.civic, without_repeats(place.civic, inherited));
  if (all != place.civic && !without_repeats(all, drafts.whole(place).civic).empty()) {
    place.civic = all;
  }
}

}  // namespace

std::vector<Place> finished_places(Drafts& drafts, const Place& defaults,
                                   Diagnostics& diagnostics) {
  std::vector<Place> places;
  std::vector<DraftId> fresh;
  for (const auto& [name, id] : drafts.names()) {
    Place& place = drafts[id].place;
    if (!drafts.stands(id) || place.name.text != name) continue;
    if (const auto parent = drafts.parent_of(place)) {
      place.parent.text = drafts[*parent].place.name.text;
    }
    if (drafts[id].kind == Draft::Kind::kWiremap) {
      places.push_back(place);
    } else {
      fresh.push_back(id);
      fill(place, defaults);
    }
  }
  drop_addresses_without_country(drafts, fresh, diagnostics);
  const size_t first_fresh = places.size();
  for (const DraftId id : fresh) drop_repeats(drafts, places.emplace_back(drafts[id].place));
  group_places(places, first_fresh);
  return places;
}

}  // namespace geoconf
