// Which switch a packet came through, and which of its ports.
//
// A switch is named by its Remote-ID and relay together, else by its Remote-ID, else by the
// {switch} of its template, else by its relay. Where two of these point to different switches, the
// packet has none: a guess could be another jack.
#pragma once

#include <map>
#include <optional>
#include <span>

#include "core/model/model.h"
#include "core/relay/circuit_format.h"
#include "core/text/key_index.h"

namespace geoconf {

/// An index into Wiremap::switches.
using SwitchId = uint32_t;

struct Attachment {
  SwitchId switch_id;
  std::string port{};  ///< Empty if the identifier fits none of the switch's formats.

  friend bool operator==(const Attachment&, const Attachment&) = default;
};

class SwitchIndex {
 public:
  /// Each is tried on every packet, so their number must not follow that of the switches.
  static constexpr size_t kMostNamingTemplates = 64;

  SwitchIndex() = default;
  /// Reports switches that no packet could name, or that cannot be told apart.
  SwitchIndex(std::span<const Switch> switches, Diagnostics& diagnostics);

  std::optional<Attachment> find(const Origin& origin) const;
  std::string_view name(SwitchId id) const { return switches_[id].name; }
  std::optional<SwitchId> id_of(std::string_view name) const { return names_.find(0, name); }
  /// Whether some format of the switch could give this key.
  bool can_have_port(SwitchId id, std::string_view port) const;

 private:
  friend class SwitchIndexBuilder;

  /// Owns the keys that name no single switch.
  static constexpr SwitchId kNobody = UINT32_MAX;

  /// The scopes of keys_. Those "behind" a relay add the size of its address, which opens the key.
  enum Scope : uint32_t { kRemoteId = 0, kName = 32, kRelay = 64 };

  using FormatId = uint32_t;
  struct Entry {
    std::string name;
    std::array<std::vector<FormatId>, 2> formats{};  ///< By Protocol.
  };

  std::optional<SwitchId> owner(Scope scope, ByteView relay, ByteView id) const;
  std::optional<SwitchId> owner_behind(Scope scope, const Origin& origin, ByteView id) const;
  std::optional<SwitchId> by_remote_id(const Origin& origin) const;
  std::optional<SwitchId> named_in(const Origin& origin) const;
  std::span<const FormatId> formats_of(SwitchId id, Protocol protocol) const {
    return switches_[id].formats.at(static_cast<size_t>(protocol));
  }

  std::vector<Entry> switches_;
  std::vector<CircuitFormat> formats_;
  std::vector<FormatId> naming_formats_;
  KeyIndex names_;  ///< The switches' names; a key's number is its SwitchId.
  KeyIndex keys_;
  std::vector<SwitchId> owners_;
  bool has_relays_ = false;
};

}  // namespace geoconf
