// The flags that name a running Kea and pick some of its leases, for `audit` and `map`.
#pragma once

#include "cli/support/control.h"
#include "review/audit.h"

namespace geoconf {

class DeviceFlags {
 public:
  enum class Served : uint8_t { kThisWiremap, kAnother, kNothing };

  void declare(Arguments& arguments);

  /// Adds every current lease, if a Kea was named. `digest` is that of the audited wiremap.
  std::optional<Served> add_to(Audit& audit, std::string_view digest);

 private:
  void parse_filters();
  bool picks(const Lessee& device) const;
  void read_pages(Audit& audit);

  Control control_;
  std::vector<std::string> subnet_texts_;
  std::vector<Prefix> subnets_;
  std::vector<std::string> mac_prefixes_;
};

}  // namespace geoconf
