#include "import/drafts.h"

#include "core/model/place_tree.h"
#include "core/text/text.h"
#include "import/place_merge.h"

namespace geoconf {

std::string path_of(const CivicAddress& address, std::initializer_list<CivicType> types) {
  std::vector<std::string> parts;
  for (const auto type : types) {
    if (!address.get(type).empty()) parts.emplace_back(address.get(type));
  }
  return join(parts, "/");
}

std::string spot_of(const Place& place) {
  return comparable(path_of(place.civic, {kSeat, kSpot}));
}

std::string room_of(const Draft& draft) {
  const auto room = draft.place.civic.get(CivicType::kRoom);
  return comparable(room.empty() ? draft.label : room);
}

DraftId Drafts::add(Draft draft) {
  drafts_.push_back(std::move(draft));
  return drafts_.size() - 1;
}

DraftId Drafts::resolve(DraftId id) const {
  while (drafts_[id].joined) id = *drafts_[id].joined;
  return id;
}

bool Drafts::stands(DraftId id) const {
  const Draft& draft = drafts_[id];
  return !draft.joined && (draft.kind == Draft::Kind::kWiremap || has_content(draft.place));
}

std::optional<DraftId> Drafts::find(const std::string& name) const {
  const auto found = names_.find(name);
  return found == names_.end() ? std::nullopt : std::optional(resolve(found->second));
}

void Drafts::christen(DraftId id, const std::string& name) {
  const auto holder = find(name);
  const bool is_free = !holder || !stands(*holder);
  if (holder && is_free && *holder != id) drafts_[*holder].joined = id;
  const std::string own = is_free ? name : unused_name(name, names_, ++uses_[name] + 1);
  names_[own] = id;
  drafts_[id].place.name.text = own;
}

void Drafts::also_call(DraftId id, const std::string& name) {
  const auto holder = find(name);
  if (!holder) names_[name] = id;
  if (holder && *holder != id && !stands(*holder)) drafts_[*holder].joined = id;
}

std::optional<DraftId> Drafts::parent_of(const Place& place) const {
  const auto id = place.parent.text.empty() ? std::nullopt : find(place.parent.text);
  return id && stands(*id) ? id : std::nullopt;
}

Place Drafts::whole(const Place& place) const {
  std::vector<const Place*> chain{&place};
  // A cycle is reported later.
  for (auto id = parent_of(place); id && chain.size() <= PlaceTree::kDeepestNesting;
       id = parent_of(*chain.back())) {
    chain.push_back(&drafts_[*id].place);
  }
  if (chain.size() == 1) return place;
  Inheritance inheritance;
  for (auto outer = chain.rbegin(); outer != chain.rend(); ++outer) inheritance.enter(**outer);
  Place result = as_written(std::move(inheritance).location());
  result.name = place.name;
  result.parent = place.parent;
  return result;
}

}  // namespace geoconf
