// The circuit formats that have names, and what each stands for.
#pragma once

#include <vector>

#include "core/relay/identifier.h"
#include "core/relay/reading.h"

namespace geoconf {

/// What a vendor does that a template cannot say. It works on the key that the template read.
enum class Quirk : uint8_t {
  kNone,
  kSubslot,     ///< The first byte holds a slot in five bits, and a subslot in three.
  kJunosName,   ///< Only a Junos interface, perhaps with its channel and unit.
  kEosName,     ///< Only an Arista port. Else the wiremap may list the Interface-ID.
  kOrWholeText  ///< The wiremap may also list the whole Circuit-ID.
};

struct FormatStep {
  std::string_view text;
  Quirk quirk = Quirk::kNone;
};

struct NamedFormat {
  std::string_view name;
  std::vector<FormatStep> steps;  ///< The first that fits is used.
};

const std::vector<NamedFormat>& named_formats();

/// False if the key is not one of this vendor's.
bool apply_quirk(Quirk quirk, const Origin& origin, PortKey& key);

}  // namespace geoconf
