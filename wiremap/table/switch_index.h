// Which switch a packet came through, and which of its ports.
#pragma once

#include <optional>
#include <span>

#include "table/identifier.h"
#include "table/key_index.h"
#include "table/model.h"

namespace geoconf {

/// An index into Wiremap::switches.
using SwitchId = uint32_t;

class SwitchIndex {
 public:
  SwitchIndex() = default;
  /// Reports switches that no packet could name, or that cannot be told apart.
  SwitchIndex(std::span<const Switch> switches, Diagnostics& diagnostics);

  std::optional<SwitchId> find(const Origin& origin) const;
  std::string_view name(SwitchId id) const { return names_[id]; }
  size_t size() const { return names_.size(); }

 private:
  std::vector<std::string> names_;
  KeyIndex keys_;
  std::vector<SwitchId> owners_;
};

}  // namespace geoconf
