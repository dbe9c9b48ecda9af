// An audit as a table, as JSON and as CSV.
#pragma once

#include "core/table/answer_json.h"
#include "review/audit.h"

namespace geoconf {

struct AuditReport {
  const Audit& audit;
  const CheckedWiremap& wiremap;
  const Diagnostics& files;

  /// Unless `whole`, only the worst few of each list.
  void print(bool whole) const;
  Json json() const;
  std::string csv() const;
};

}  // namespace geoconf
