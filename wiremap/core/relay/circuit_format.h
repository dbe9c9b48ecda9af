// How a switch spells its port in a relay identifier.
//
// A format is a binary layout or a template such as "{switch}:{port}:{vlan}". A template never
// backtracks: each field before {port} ends at the first occurrence of the text that follows it,
// each field after {port} begins at the last occurrence of the text before it, and {port} is what
// remains. So a port may hold the delimiter, as in et-0/0/0:1, and matching takes linear time.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/relay/identifier.h"

namespace geoconf {

class CircuitFormat {
 public:
  struct Reading {
    std::string port;
    ByteView switch_name{};  ///< What {switch} matched; a view into the origin.
  };

  /// The formats, to be tried in order, that a name or a template stands for on the switch of this
  /// name. Throws InputError.
  static std::vector<CircuitFormat> parse(std::string_view text, std::string_view switch_name);

  /// Nothing if the identifier does not have this format.
  std::optional<Reading> read(const Origin& origin) const;

  bool names_switch() const { return names_switch_; }
  bool reads_remote_id() const { return reads_remote_id_; }
  /// False for a key that no identifier of this format could ever give.
  bool can_give(std::string_view port) const;
  /// Equal for formats that read every identifier alike.
  std::string signature() const;

 private:
  enum class Layout : uint8_t { kTemplate, kVlanModPort, kVlanInterface, kVlanSlotPort, kIndex };
  enum class Kind : uint8_t { kPort, kSwitch, kIgnored, kDuid };
  struct Field {
    Kind kind;
    std::string delimiter{};  ///< The text between this field and its neighbour towards {port}.
    size_t skipped = 0;       ///< Occurrences of the delimiter that belong to the switch's name.
  };

  CircuitFormat(std::string_view text, std::string_view switch_name);
  void parse_template(std::string_view text, std::string_view switch_name);
  std::optional<Reading> read_template(ByteView id) const;
  std::optional<Reading> read_binary(ByteView id) const;

  std::string text_;
  Layout layout_ = Layout::kTemplate;
  bool reads_remote_id_ = false;
  bool names_switch_ = false;
  std::string prefix_;
  std::string suffix_;
  std::vector<Field> before_;  ///< From the left end inwards.
  std::vector<Field> after_;   ///< From the right end inwards.
};

}  // namespace geoconf
