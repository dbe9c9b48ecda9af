// A YAML document, handed over one entry at a time.
//
// A tree of the whole document takes many times the size of the file. This builds a small tree for
// each entry of the large sections and drops it once it has been read. Scalars stay text as typed.
#pragma once

#include <string>
#include <vector>

#include "core/text/diagnostics.h"

namespace geoconf {

struct YamlNode {
  enum class Kind : uint8_t { kNull, kScalar, kList, kMap };

  Kind kind = Kind::kNull;
  Source source{};
  /// As typed, also for a null.
  std::string text{};
  /// A list's items; a map's keys and values in turn.
  std::vector<YamlNode> children{};
};

class YamlListener {
 public:
  virtual ~YamlListener() = default;

  /// Whether the map under this top-level key should arrive through on_entry().
  virtual bool is_section(std::string_view key) const = 0;
  /// Every top-level key. A section's value is an empty map, and its entries follow.
  virtual void on_key(const YamlNode& key, const YamlNode& value) = 0;
  virtual void on_entry(std::string_view section, const YamlNode& key, const YamlNode& value) = 0;
};

/// Resolves aliases and `<<`. Throws TextError for bad syntax and past the limits.
void stream_yaml(std::string_view text, FileId file, YamlListener& listener,
                 Diagnostics& diagnostics);

}  // namespace geoconf
