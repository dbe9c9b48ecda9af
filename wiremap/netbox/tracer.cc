#include "netbox/tracer.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text/text.h"

namespace geoconf::netbox {
namespace {

constexpr size_t kMostCables = 100;
constexpr size_t kMostJacksInAPlate = 8;

bool mentions(std::string_view text, std::string_view any_of) {
  return std::ranges::any_of(words(any_of),
                             [&](auto word) { return text.find(word) != std::string_view::npos; });
}

// Thrown only within a walk.
struct DeadEnd {
  std::string reason;
};

template <typename Object>
const Object& visible(const std::map<Id, Object>& objects, Id id) {
  if (const Object* object = find_object(objects, id)) return *object;
  throw DeadEnd{"a part of the path is missing from the lists; may the token view it?"};
}

}  // namespace

class Tracer::Walk {
 public:
  explicit Walk(const Tracer& tracer) : tracer_(tracer), inventory_(tracer.inventory_) {}

  Trace from(Id interface) {
    CableEnd at{List::kInterfaces, interface};
    const Port* port = &visible(inventory_.interfaces, interface);
    for (size_t cables = 0; port->cable != 0; ++cables) {
      if (cables == kMostCables) throw DeadEnd{"the path runs in a loop"};
      const CableEnd far = cross(visible(inventory_.cables, port->cable), at);
      if (far.list == List::kInterfaces) {
        return at_device(visible(inventory_.interfaces, far.id).device);
      }
      if (far.list == List::kCables) {
        throw DeadEnd{"the path leaves for a circuit, or is no network cable"};
      }
      at = far.list == List::kFrontPorts ? to_rear(far.id) : to_front(far.id);
      port = &visible(at.list == List::kFrontPorts ? inventory_.front_ports : inventory_.rear_ports,
                      at.id);
      jack_ = at.list == List::kFrontPorts && tracer_.is_wall_plate(port->device) ? port : nullptr;
    }
    if (at.list != List::kFrontPorts) throw DeadEnd{"the path ends at a rear port, without a jack"};
    if (jack_ == nullptr) throw DeadEnd{"the path ends at a patch panel, or in a closet"};
    return {"", jack_->device, jack_};
  }

 private:
  static DeadEnd split() { return {"the path is split"}; }

  static CableEnd cross(const Cable& cable, CableEnd from) {
    if (cable.status != "connected") {
      throw DeadEnd{fmt::format("a cable is {}", escape(cable.status))};
    }
    const bool is_first = std::ranges::count(cable.sides[0], from) > 0;
    const auto& near = cable.sides.at(is_first ? 0 : 1);
    const auto& far = cable.sides.at(is_first ? 1 : 0);
    const auto own = std::ranges::find(near, from);
    if (own == near.end() || far.empty()) throw DeadEnd{"a cable has a loose end"};
    if (cable.profile.empty() || cable.profile.starts_with("single-")) {
      if (far.size() > 1) throw split();
      return far.front();
    }
    // A shuffle or a breakout moves positions between connectors, and a missing end hides the
    // order.
    const bool is_straight = cable.profile.starts_with(fmt::format("trunk-{}c", far.size())) &&
                             cable.profile.ends_with('p') && near.size() == far.size();
    if (!is_straight) {
      throw DeadEnd{
          fmt::format("the path is split by a cable with the profile {}", quote(cable.profile))};
    }
    return far[own - near.begin()];
  }

  uint32_t position_in(const Port& port) {
    if (port.positions == 1) return 1;
    if (positions_.empty()) throw split();
    const uint32_t position = positions_.back();
    positions_.pop_back();
    return position;
  }

  CableEnd to_rear(Id id) {
    const Port& front = visible(inventory_.front_ports, id);
    const auto wire = std::ranges::find(front.wires, position_in(front), &Port::Wire::position);
    if (wire == front.wires.end()) {
      throw DeadEnd{"the path ends at a front port that is wired to nothing"};
    }
    if (visible(inventory_.rear_ports, wire->rear_port).positions > 1) {
      positions_.push_back(wire->rear_position);
    }
    return {List::kRearPorts, wire->rear_port};
  }

  CableEnd to_front(Id id) {
    const auto found = tracer_.fronts_.find({id, position_in(visible(inventory_.rear_ports, id))});
    if (found == tracer_.fronts_.end()) {
      throw DeadEnd{"the path ends at a rear port, without a jack"};
    }
    const auto [front, position] = found->second;
    if (visible(inventory_.front_ports, front).positions > 1) positions_.push_back(position);
    return {List::kFrontPorts, front};
  }

  // A jack is a better witness than the phone behind it.
  Trace at_device(Id id) const {
    const Device& device = visible(inventory_.devices, id);
    if (tracer_.is_switch(device) || mentions(device.role, "switch")) {
      throw DeadEnd{"it is a link to another switch"};
    }
    if (jack_ != nullptr) return {"", jack_->device, jack_};
    if (tracer_.is_in_closet(device)) {
      throw DeadEnd{"the path ends at a device in a rack or a closet"};
    }
    return {"", id};
  }

  const Tracer& tracer_;
  const Inventory& inventory_;
  std::vector<uint32_t> positions_;  ///< In the trunks that the path is in, the innermost last.
  const Port* jack_ = nullptr;
};

Tracer::Tracer(const Inventory& inventory, std::vector<std::string> roles)
    : inventory_(inventory), roles_(std::move(roles)) {
  for (const auto& [id, port] : inventory.front_ports) {
    ++front_counts_[port.device];
    for (const auto& wire : port.wires) {
      fronts_[{wire.rear_port, wire.rear_position}] = {id, wire.position};
    }
  }
  for (const auto& [id, device] : inventory.devices) {
    if (is_switch(device) || mentions(device.role, "patch")) closets_.insert(device.space);
  }
  closets_.erase(0);
}

bool Tracer::is_switch(const Device& device) const {
  return roles_.empty() ? mentions(device.role, "switch")
                        : std::ranges::count(roles_, device.role) > 0;
}

bool Tracer::is_in_closet(const Device& device) const {
  return device.is_racked || closets_.contains(device.space);
}

bool Tracer::is_wall_plate(Id id) const {
  const Device& device = visible(inventory_.devices, id);
  if (mentions(device.role, "panel patch")) return false;
  if (mentions(device.role, "jack outlet plate socket")) return true;
  return !is_in_closet(device) && !mentions(device.model, "panel patch") &&
         front_counts_.at(id) <= kMostJacksInAPlate;
}

Trace Tracer::trace(Id interface) const {
  try {
    return Walk(*this).from(interface);
  } catch (const DeadEnd& end) {
    return {end.reason};
  }
}

}  // namespace geoconf::netbox
