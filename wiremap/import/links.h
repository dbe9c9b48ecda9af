// The ports, circuits and subnets of an import: which row counts where several speak of one.
#pragma once

#include "import/drafts.h"

namespace geoconf {

struct DraftLink {
  Name key;  ///< Empty for a switch's own place.
  DraftId place;
  std::string jack;
  size_t input;
};

/// The entries of one switch, or the circuits, or the subnets.
struct LinkList {
  enum class Kind : uint8_t { kPort, kCircuit, kSubnet };

  Kind kind;
  std::string switch_name;
  std::vector<DraftLink>* links;
};

struct UpdateRules {
  bool updates = false;
  bool prunes = false;
  size_t base = 0;  ///< The input that is being updated.
};

/// Leaves one link for each key, in order. In an update the later input wins, and a jack that is on
/// a new port leaves its old one. It reports conflicts, jacks on two ports, and what the update
/// lacks.
void settle_links(const std::vector<LinkList>& lists, const Drafts& drafts, UpdateRules rules,
                  Diagnostics& diagnostics);

}  // namespace geoconf
