// The rooms that an import knows, by name and key; and whether a blank in a key leaves any doubt.
#pragma once

#include <map>
#include <set>
#include <unordered_map>
#include <vector>

#include "core/text/diagnostics.h"
#include "import/room_key.h"

namespace geoconf {

class RoomIndex {
 public:
  using Id = size_t;

  void add(const std::string& name, const RoomKey& key, Id id) { add(roots_[name], key, id); }
  /// Those of this name whose key, when it was added, may agree; the closest first. Of very many it
  /// gives only some.
  std::vector<Id> find(const std::string& name, const RoomKey& key) const;

 private:
  /// One level for each part of a key.
  struct Node {
    std::map<std::string, Node> children;
    std::vector<Id> ids;
  };

  static void add(Node& root, const RoomKey& key, Id id);
  static void collect(const Node& node, const RoomKey& key, size_t depth, std::vector<Id>& found);

  std::unordered_map<std::string, Node> roots_;
};

/// Which buildings, floors and so on there are, by all that the files say.
class Census {
 public:
  /// `room` is comparable, and empty for a place that is no room.
  void add(const std::string& room, const RoomKey& key, FileId file);

  /// The part for which a row cannot be told to mean a known room, because one of them is blank.
  /// Their keys must not contradict each other.
  std::optional<RoomKey::Part> doubt(const std::string& room, const RoomKey& row, FileId row_file,
                                     const RoomKey& known, FileId known_file) const;
  /// Whether some row of the file has this part. If so, a blank is a gap and not a missing column.
  bool gives(FileId file, RoomKey::Part part) const { return given_.contains({file, part}); }
  bool has_several(RoomKey::Part part, const std::string& scope = "") const;
  /// Whether floor 1 is surely level 1, and not the ground floor.
  bool counts_floors_as_levels() const { return has_floor_zero_ || !has_level_zero_; }
  bool has_floor_zero() const { return has_floor_zero_; }

 private:
  struct Values {
    std::string first;
    bool has_others = false;
  };

  void note(RoomKey::Part part, const std::string& scope, const std::string& value);

  std::array<std::unordered_map<std::string, Values>, RoomKey::kParts.size()>
      values_;  ///< By scope.
  std::set<std::pair<FileId, RoomKey::Part>> given_;
  std::set<std::string> reuses_numbers_;  ///< Buildings with one room number on two floors.
  bool has_floor_zero_ = false;
  bool has_level_zero_ = false;
};

}  // namespace geoconf
