#include "review/diff.h"

#include <algorithm>
#include <map>
#include <set>

namespace geoconf {
namespace {

bool tell_the_same(EncodedLocation a, EncodedLocation b) {
  return std::all_of(kOptionCodes.begin(), kOptionCodes.end(), [&](OptionCode code) {
    return a.option(code, Format::kDraft) == b.option(code, Format::kDraft) &&
           a.option(code, Format::kRfc6225) == b.option(code, Format::kRfc6225);
  });
}

struct Move {
  std::optional<Meters> distance;
  std::vector<std::string> aspects;
};

void measure(const Location& a, const Location& b, Move& move) {
  auto& aspects = move.aspects;
  // Two outlines are quicker to measure, which is done once for each, than to compare.
  if (a.shape && !std::holds_alternative<Polygon>(*a.shape) && a.shape == b.shape) {
    move.distance = Meters{0};
  } else if (a.shape && b.shape) {
    move.distance = center_of(*a.shape).distance_to(center_of(*b.shape));
    if (move.distance->value > 0) aspects.emplace_back("position");
    if (enclosing_circle(*a.shape).radius != enclosing_circle(*b.shape).radius) {
      aspects.emplace_back("extent");
    }
  } else if (a.shape || b.shape) {
    aspects.emplace_back("position");
  }
  if (a.altitude != b.altitude) aspects.emplace_back("altitude");
  if (a.datum != b.datum) aspects.emplace_back("datum");
  if (a.civic != b.civic) aspects.emplace_back("civic");
  if (a.elin != b.elin) aspects.emplace_back("elin");
}

// By PlaceId, since no DHCP option holds them.
std::vector<std::string> elins_of(const CheckedWiremap& wiremap) {
  std::vector<std::string> elins(wiremap.places().size());
  if (std::ranges::any_of(wiremap.model().places,
                          [](const Place& one) { return one.elin.has_value(); })) {
    for (PlaceId id = 0; id < elins.size(); ++id) elins[id] = wiremap.places().location(id).elin;
  }
  return elins;
}

// Without regard to spelling, and to the order where it has no meaning.
auto identity_of(const Switch& entry) {
  std::set<Bytes> remotes;
  std::set<Bytes> relays;
  for (const auto& remote : entry.remote_ids) remotes.insert(remote_id_keys(remote.text).front());
  std::set<Bytes> prefixes;
  for (const auto& prefix : entry.remote_id_prefixes) {
    prefixes.insert(remote_id_prefix_key(prefix.text));
  }
  for (const auto& relay : entry.relays) relays.emplace(Address::parse(relay.text).bytes());
  const auto texts = [](const std::vector<Name>& names, std::vector<std::string> fallback) {
    if (!names.empty()) fallback.clear();
    for (const auto& name : names) fallback.push_back(name.text);
    return fallback;
  };
  const auto formats = texts(entry.formats, {"text"});
  return std::tuple(remotes, relays, formats, texts(entry.formats_v6, formats), prefixes,
                    texts(entry.port_names, {}));
}

}  // namespace

WiremapDiff compare(const CheckedWiremap& before, const CheckedWiremap& after) {
  WiremapDiff diff;
  std::map<std::pair<PlaceId, PlaceId>, Move> measured;
  const auto old_elins = elins_of(before);
  const auto new_elins = elins_of(after);
  const auto add = [&](const std::optional<Answer>& old, const std::optional<Answer>& now) {
    Difference difference{old, now};
    if (Answer own = difference.entry(); own.rule == Rule::kPort && !(old && now)) {
      own.key = {};
      own.raw = false;
      difference.fallback = (old ? after : before).table().counterpart(own);
    }
    const auto& from = old ? old : difference.fallback;
    const auto& to = now ? now : difference.fallback;
    if (from && to) {
      if (tell_the_same(from->location, to->location) &&
          old_elins[from->place_id] == new_elins[to->place_id]) {
        return;
      }
      const auto [known, is_new] = measured.try_emplace({from->place_id, to->place_id});
      if (is_new) {
        measure(before.places().location(from->place_id), after.places().location(to->place_id),
                known->second);
      }
      difference.distance = known->second.distance;
      difference.aspects = known->second.aspects;
    }
    diff.entries.push_back(std::move(difference));
  };
  for (uint32_t id = 0; id < before.table().size(); ++id) {
    add(before.table()[id], after.table().counterpart(before.table()[id]));
  }
  for (uint32_t id = 0; id < after.table().size(); ++id) {
    if (!before.table().counterpart(after.table()[id])) add(std::nullopt, after.table()[id]);
  }
  for (const auto& entry : after.model().switches) {
    const auto old = before.table().switches().id_of(entry.name.text);
    if (old && identity_of(before.model().switches[*old]) != identity_of(entry)) {
      diff.switches.push_back(entry.name.text);
    }
  }
  return diff;
}

}  // namespace geoconf
