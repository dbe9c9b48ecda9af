// The places that the rows of an import speak of, joined across rows and files.
//
// A row names its place, or else describes it: by building, floor and room, or by an address or
// coordinates alone. Rows add up as long as they do not disagree.
#pragma once

#include <map>
#include <optional>

#include "core/model/model.h"

namespace geoconf {

class PlaceDrafts {
 public:
  using Id = size_t;

  explicit PlaceDrafts(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  /// Nothing for a place with neither name nor content. Throws InputError if it disagrees with an
  /// earlier row.
  std::optional<Id> add(Place place);
  /// The same for a row about one jack. If it names no place, its point is lent to no other room.
  std::optional<Id> add_jack(Place place);
  /// From a wiremap: it may be empty, and gets no parent that it does not name.
  Id add_finished(Place place);

  /// Joins what belongs together, and fills gaps from `defaults`. A place that rows only named is
  /// left out, so that it is reported as unknown.
  std::vector<Place> finish(const Place& defaults);
  /// After finish().
  const std::string& name(Id id) const;

 private:
  struct Draft {
    Place place;
    bool defined = false;
    bool finished = false;
    bool is_one_jack = false;
    std::optional<Id> joined{};
  };

  void name_described();
  void join_rooms_to_plans();
  std::optional<Id> feature_for(const Place& room) const;
  std::optional<Id> find(const std::string& name) const;
  const Place* parent_of(const Place& place) const;
  template <typename Has>
  bool inherits(const Place& place, Has has) const;
  void adopt(Draft& draft);
  void fill(Place& place, const Place& defaults) const;
  void drop_repeats(Place& place) const;
  void drop_addresses_without_country(const std::vector<Id>& ids);

  Diagnostics& diagnostics_;
  std::vector<Draft> drafts_;
  std::map<std::string, Id> named_;
  /// By the name that the description suggests, then by all that it says.
  std::map<std::string, std::map<std::string, Id>> described_;
};

/// `name`, or "name (2)" and so on, whichever `taken` does not have.
template <typename Names>
std::string unused_name(const std::string& name, const Names& taken, size_t number = 1) {
  for (;; ++number) {
    auto candidate = number == 1 ? name : fmt::format("{} ({})", name, number);
    if (!taken.contains(candidate)) return candidate;
  }
}

}  // namespace geoconf
