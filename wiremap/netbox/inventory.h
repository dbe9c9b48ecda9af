// What we keep of NetBox's lists, in one form for all its versions.
#pragma once

#include <array>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

namespace geoconf::netbox {

/// 0 stands for none.
using Id = uint32_t;

/// In the order of kListNames.
enum class List : uint8_t {
  kSites,
  kLocations,
  kDevices,
  kInterfaces,
  kFrontPorts,
  kRearPorts,
  kCables
};
inline constexpr std::array<std::string_view, 7> kListNames{
    "sites", "locations", "devices", "interfaces", "front-ports", "rear-ports", "cables"};

struct Coordinates {
  std::string latitude;  ///< Empty if there are none.
  std::string longitude;
};

struct Site {
  std::string name;
  std::string address;
  Coordinates coordinates;
};

/// NetBox calls it a location.
struct Space {
  std::string name;
  Id parent;
};

struct Device {
  std::string name;
  std::string role;
  std::string model;
  std::string status;
  Id site;
  Id space;
  bool is_racked;
  Id stack;
  std::string stack_name;
  std::string remote_id;
  Coordinates coordinates;
};

struct Port {
  /// One position of a front port, and where it goes within the device.
  struct Wire {
    uint32_t position;
    Id rear_port;
    uint32_t rear_position;
  };

  std::string name;
  std::string label;
  Id device;
  Id cable;
  uint32_t positions;
  std::vector<Wire> wires;
};

struct CableEnd {
  List list;  ///< kCables for what is no port of a device, such as a provider's circuit.
  Id id;
  friend bool operator==(const CableEnd&, const CableEnd&) = default;
};

struct Cable {
  std::array<std::vector<CableEnd>, 2> sides;
  std::string status;
  std::string profile;
};

struct Inventory {
  /// Throws InputError, also for an object that it has already.
  void add(List list, const nlohmann::json& object);

  std::string remote_id_field;
  std::map<Id, Site> sites{};
  std::map<Id, Space> spaces{};
  std::map<Id, Device> devices{};
  std::map<Id, Port> interfaces{};
  std::map<Id, Port> front_ports{};
  std::map<Id, Port> rear_ports{};
  std::map<Id, Cable> cables{};
};

/// Null if it is missing, as it is when the token may not view it.
template <typename Object>
const Object* find_object(const std::map<Id, Object>& objects, Id id) {
  const auto found = objects.find(id);
  return found == objects.end() ? nullptr : &found->second;
}

}  // namespace geoconf::netbox
