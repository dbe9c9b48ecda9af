// The places that the rows of an import speak of, before and while they are joined.
#pragma once

#include <map>
#include <optional>

#include "core/model/model.h"
#include "import/room_key.h"

namespace geoconf {

using DraftId = size_t;

struct Draft {
  enum class Kind : uint8_t {
    kWiremap,    ///< It may be empty, and gets no default and no parent.
    kNamed,      ///< By a `place` column, so its name is unique.
    kFeature,    ///< Of a plan.
    kLabelled,   ///< By a column such as Name, which may repeat.
    kDescribed,  ///< Only by building, floor and room, or by an address or coordinates.
  };

  Kind kind;
  Place place;
  size_t input = 0;     ///< Which of the command's files said it last.
  std::string label{};  ///< What a list may call it.
  std::string alias{};
  std::string whole_address{};             ///< One that could not be split.
  std::string switch_name{};               ///< Of its row.
  std::optional<CivicType> label_field{};  ///< Where the label goes if that is empty.
  bool is_one_jack = false;                ///< Its point is a jack's, and is lent to no room.
  /// In an update: the place that its port has so far.
  std::optional<DraftId> so_far{};

  std::string site{};  ///< Its parent, if it finds no closer one.

  RoomKey key{};
  std::optional<DraftId> joined{};
  /// For a row that took no room: why not, if one had its name.
  std::string doubt{};

  bool is_row() const { return kind >= Kind::kLabelled; }
};

constexpr CivicType kCampus{21}, kSpot{22}, kSuite{26}, kSeat{33};

/// Those of the fields that it has, between slashes.
std::string path_of(const CivicAddress& address, std::initializer_list<CivicType> types);
/// A desk or a corner is not the whole of its room. Comparable.
std::string spot_of(const Place& place);
/// The name by which a row looks for its room, or without one for its floor or building.
/// Comparable.
std::string room_of(const Draft& draft);

class Drafts {
 public:
  Draft& operator[](DraftId id) { return drafts_[id]; }
  const Draft& operator[](DraftId id) const { return drafts_[id]; }
  DraftId size() const { return drafts_.size(); }
  DraftId add(Draft draft);

  /// The draft that it has become part of, or itself.
  DraftId resolve(DraftId id) const;
  /// Whether it will be a place of the wiremap. A name that rows only refer to will not.
  bool stands(DraftId id) const;

  const std::map<std::string, DraftId>& names() const { return names_; }
  std::optional<DraftId> find(const std::string& name) const;
  /// Gives it `name`, or if another place has that, "name (2)" and so on.
  void christen(DraftId id, const std::string& name);
  /// Lets a further name lead to it, if that is free.
  void also_call(DraftId id, const std::string& name);

  std::optional<DraftId> parent_of(const Place& place) const;
  /// With all that it inherits.
  Place whole(const Place& place) const;

 private:
  std::vector<Draft> drafts_;
  std::map<std::string, DraftId> names_;
  std::map<std::string, size_t> uses_;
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
