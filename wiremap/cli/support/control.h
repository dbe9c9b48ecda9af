// Commands to a running Kea, over its control socket.
#pragma once

#include "cli/command.h"
#include "core/table/answer_json.h"

namespace geoconf {

class Control {
 public:
  /// --socket and -6
  void declare(Arguments& arguments);
  void prefer(Protocol protocol) { v6_ = v6_ || protocol == Protocol::kDhcp6; }

  /// Kea's whole answer, which has "result", "text" and "arguments". Throws InputError if Kea
  /// cannot be reached, or if it refuses the command without arguments that say more.
  Json send(const std::string& command, const Json& arguments) const;

 private:
  std::string exchange(const std::string& request) const;

  std::optional<std::string> socket_;
  bool v6_ = false;
};

/// Prints the answer to geoconf-status. No, if the latest load or the parameters have an error.
Status print_status(const Json& answer, bool as_json);

}  // namespace geoconf
