// Builds one wiremap from the rows of any number of sheets and plans, and from other wiremaps.
#pragma once

#include "forms/row.h"
#include "import/place_drafts.h"

namespace geoconf {

class Importer {
 public:
  struct Options {
    Row defaults{};  ///< For what the rows leave blank.
    bool shorten_ports = false;
  };

  Importer(Options options, Diagnostics& diagnostics)
      : options_(std::move(options)), diagnostics_(diagnostics), places_(diagnostics) {}

  /// Throws InputError.
  void add(Row row);
  void add(const Wiremap& wiremap);
  /// Not yet checked. Its order does not depend on that of the rows.
  Wiremap finish() &&;

 private:
  struct DraftLink {
    Name key;
    PlaceDrafts::Id place;
    std::string jack;
  };
  struct DraftSwitch {
    Switch entry;  ///< Without place and ports.
    std::vector<DraftLink> ports{};
  };

  DraftSwitch& add_switch(const Switch& entry);
  void join_switch(Switch& entry, const Switch& other) const;
  std::string port_of(const Row& row, const Switch& entry);
  void name_switches();
  void complete(Switch& entry);
  std::vector<Link> finish_links(std::vector<DraftLink> drafts, std::string_view owner);

  Options options_;
  Diagnostics& diagnostics_;
  PlaceDrafts places_;
  std::map<std::string, DraftSwitch> switches_;
  std::map<std::string, DraftSwitch> nameless_;  ///< By Remote-ID, or else by relay.
  std::vector<DraftLink> circuits_;
  std::vector<DraftLink> subnets_;
  bool offered_shortening_ = false;
};

}  // namespace geoconf
