// Flags that several subcommands share.
#pragma once

#include "cli/command.h"
#include "table/identifier.h"

namespace geoconf {

/// --format
void declare_format(Arguments& arguments, Format& format);

/// What a relay would say: --circuit-id, --remote-id, --relay, --address and --v6.
class OriginFlags {
 public:
  void declare(Arguments& arguments);

  Origin origin() const;
  const std::optional<Address>& client() const { return client_; }

 private:
  Origin origin_;
  std::optional<Address> client_;
  bool v6_ = false;
};

}  // namespace geoconf
