#include "import/links.h"

#include <algorithm>
#include <unordered_map>

#include "core/text/text.h"

namespace geoconf {
namespace {

constexpr size_t kMostJackWarnings = 20;

std::string owner_of(const LinkList& list) {
  return list.kind == LinkList::Kind::kPort ? " of switch " + quote(list.switch_name) : "";
}

void keep_one_for_each_key(const LinkList& list, const Drafts& drafts, bool updates,
                           Diagnostics& diagnostics) {
  std::ranges::stable_sort(*list.links, [](const DraftLink& a, const DraftLink& b) {
    return a.key.text == b.key.text ? a.input < b.input : natural_less(a.key.text, b.key.text);
  });
  std::vector<DraftLink> kept;
  for (DraftLink& link : *list.links) {
    link.place = drafts.resolve(link.place);
    if (kept.empty() || kept.back().key.text != link.key.text) {
      kept.push_back(std::move(link));
      continue;
    }
    DraftLink& first = kept.back();
    if (updates && link.input > first.input) {
      if (link.jack.empty()) link.jack = first.jack;
      first = std::move(link);
      continue;
    }
    const auto subject =
        (link.key.text.empty() ? "the unlisted ports" : quote(link.key.text)) + owner_of(list);
    const auto where = diagnostics.where(first.key.source);
    const bool by_place = first.place != link.place;
    if (by_place || first.jack != link.jack) {
      const auto value = [&](const DraftLink& one) {
        return quote(by_place ? drafts[one.place].place.name.text : one.jack);
      };
      diagnostics.error(link.key.source,
                        "this row and {} disagree on {}: {} {} against {}; remove one{}", where,
                        subject, by_place ? "place" : "jack", value(link), value(first),
                        link.input > first.input ? ", or add --update" : "");
    } else if (link.input == first.input) {
      diagnostics.note(link.key.source, "this row repeats {} for {}", where, subject);
    }
  }
  *list.links = std::move(kept);
}

struct Plug {
  const LinkList* list;
  const DraftLink* link;

  std::string text() const { return quote(link->key.text) + owner_of(*list); }
};

// Labels repeat from floor to floor, so a jack is its label on its floor.
std::vector<std::vector<Plug>> jacks_with_several_ports(const std::vector<LinkList>& lists,
                                                        const Drafts& drafts) {
  std::unordered_map<std::string, size_t> numbers;
  std::vector<std::vector<Plug>> jacks;
  for (const LinkList& list : lists) {
    for (const DraftLink& link : *list.links) {
      if (link.jack.empty() || list.kind == LinkList::Kind::kSubnet) continue;
      const RoomKey& key = drafts[link.place].key;
      const auto& building =
          key[key[RoomKey::kBuilding].empty() ? RoomKey::kAddress : RoomKey::kBuilding];
      const auto name = fmt::format("{}\n{}\n{}\n{}", comparable(link.jack), key[RoomKey::kSite],
                                    building, key[RoomKey::kFloor]);
      const auto [known, is_new] = numbers.try_emplace(name, jacks.size());
      (is_new ? jacks.emplace_back() : jacks[known->second]).push_back({&list, &link});
    }
  }
  std::erase_if(jacks, [](const auto& plugs) { return plugs.size() < 2; });
  return jacks;
}

// Returns the links whose jack has gone to another port.
std::set<const DraftLink*> follow_jacks(const std::vector<LinkList>& lists, const Drafts& drafts,
                                        bool updates, Diagnostics& diagnostics) {
  std::set<const DraftLink*> left;
  size_t warnings = 0;
  for (auto& plugs : jacks_with_several_ports(lists, drafts)) {
    // Where each room has its jack 1, only the room tells which is meant.
    const bool is_unique = plugs.size() == 2;
    std::map<DraftId, size_t> latest;
    const auto slot = [&](const Plug& plug) { return is_unique ? 0 : plug.link->place; };
    for (const Plug& plug : plugs) {
      latest[slot(plug)] = std::max(latest[slot(plug)], plug.link->input);
    }
    std::erase_if(plugs, [&](const Plug& plug) {
      return updates && plug.link->input < latest[slot(plug)] && left.insert(plug.link).second;
    });
    if (plugs.size() < 2 || ++warnings > kMostJackWarnings) continue;
    std::ranges::stable_sort(plugs, {}, [](const Plug& plug) { return plug.link->input; });
    const Plug& first = plugs.front();
    const Plug& last = plugs.back();
    diagnostics.warning(
        last.link->key.source, "jack {} is on two ports: here on {}, and at {} on {}{}",
        quote(last.link->jack), last.text(), diagnostics.where(first.link->key.source),
        first.text(),
        !updates && last.link->input > first.link->input ? "; if it has moved, add --update" : "");
  }
  if (warnings > kMostJackWarnings) {
    diagnostics.warning({}, "{} more jacks are on two ports", warnings - kMostJackWarnings);
  }
  return left;
}

}  // namespace

void settle_links(const std::vector<LinkList>& lists, const Drafts& drafts, UpdateRules rules,
                  Diagnostics& diagnostics) {
  std::set<LinkList::Kind> renewed;  // A plan alone says nothing of which ports there are.
  for (const LinkList& list : lists) {
    keep_one_for_each_key(list, drafts, rules.updates, diagnostics);
    const auto is_new = [&](const DraftLink& link) {
      return link.input > rules.base && !link.key.text.empty();
    };
    if (rules.updates && std::ranges::any_of(*list.links, is_new)) renewed.insert(list.kind);
  }
  const auto left = follow_jacks(lists, drafts, rules.updates, diagnostics);
  for (const LinkList& list : lists) {
    std::vector<DraftLink> kept;
    std::vector<std::string> lacking;
    Source source{};
    for (DraftLink& link : *list.links) {
      if (left.contains(&link)) continue;
      const bool is_lacking =
          renewed.contains(list.kind) && link.input == rules.base && !link.key.text.empty();
      if (is_lacking && lacking.empty()) source = link.key.source;
      if (is_lacking) lacking.push_back(escape(link.key.text));
      if (!is_lacking || !rules.prunes) kept.push_back(std::move(link));
    }
    *list.links = std::move(kept);
    if (lacking.empty() || rules.prunes) continue;
    constexpr std::array kNouns{"port", "circuit", "subnet"};
    diagnostics.warning(source, "kept {}{} that the new list lacks: {}; --prune removes them",
                        count_of(lacking.size(), kNouns.at(static_cast<size_t>(list.kind))),
                        owner_of(list), join(lacking, ", "));
  }
}

}  // namespace geoconf
