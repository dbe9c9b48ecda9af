// Which ports and devices a dispatcher would not find, and what would mend that.
#pragma once

#include "core/relay/lease_entry.h"
#include "core/table/compile.h"
#include "review/gap_entries.h"
#include "review/grade.h"

namespace geoconf {

/// A current lease.
struct Lessee {
  Address address;
  std::string hw_address{};
  std::string duid{};
  std::string hostname{};
  std::optional<Evidence> evidence{};
};

struct Shortfall {
  enum class Kind : uint8_t {
    kNoStreetAddress,
    kNoFloorOrRoom,
    kJackOnTwoPorts,
    kSwitchWithoutPlace,
    kAddressTooLong,
    kSilentSwitch,
    kDevice
  };

  Kind kind;
  std::string subject;  ///< The name of the place, jack or switch, or the device's address.
  std::string reason;
  std::string remedy;
  std::optional<Source> source{};  ///< The line to change.
  std::optional<PlaceId> place{};
  std::optional<Grade> grade{};
  std::optional<Lessee> device{};
  std::optional<Gap> gap{};  ///< The circuit that lacks an entry.
};

std::string_view name_of(Shortfall::Kind kind);

class Audit {
 public:
  struct Group {
    std::string name;
    Tally ports{};  ///< With the entries of `circuits`.
    Tally devices{};
  };

  /// Grades the ports. `files` are the wiremap's, by FileId.
  Audit(const CheckedWiremap& wiremap, const std::vector<std::string>& files);

  /// A device that is not `counted` still shows that its switch works.
  void add_device(const Lessee& device, bool counted);
  /// To be called once every lease was added.
  void close_devices();

  bool has_devices() const { return has_devices_; }
  const Group& whole() const { return whole_; }
  const std::vector<Group>& buildings() const { return buildings_; }
  const std::vector<Group>& switches() const { return switches_; }
  /// By kind.
  const std::vector<Shortfall>& findings() const { return findings_; }
  Grade grade(PlaceId id) const { return places_[id].grade; }
  size_t devices_in(PlaceId id) const { return places_[id].devices; }

 private:
  struct GradedPlace {
    Grade grade = Grade::kNone;
    size_t building = 0;
    size_t ports = 0;
    size_t devices = 0;
  };

  void grade_places();
  void review_places();
  void review_jacks_and_switches(const std::vector<std::string>& files);
  void explain_miss(const Lessee& device, const std::optional<Attachment>& attachment,
                    Shortfall& finding) const;

  const CheckedWiremap& wiremap_;
  std::vector<GradedPlace> places_;
  Group whole_;
  std::vector<Group> buildings_;
  std::vector<Group> switches_;  ///< By SwitchId.
  std::vector<bool> is_heard_;   ///< By SwitchId.
  std::vector<Shortfall> findings_;
  bool has_devices_ = false;
};

}  // namespace geoconf
