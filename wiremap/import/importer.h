// Builds one wiremap from the rows of any number of sheets and plans, and from other wiremaps.
#pragma once

#include "import/join.h"
#include "import/links.h"

namespace geoconf {

class Importer {
 public:
  struct Options {
    Row defaults{};  ///< For what the rows leave blank.
    bool shorten_ports = false;
    bool updates = false;  ///< A later input wins over an earlier one.
    bool prunes = false;
  };
  struct Result {
    Wiremap wiremap;  ///< Not yet checked. Its order does not depend on that of the rows.
    std::set<std::string> lost_rooms;
    size_t placeless_ports;
  };

  Importer(Options options, Diagnostics& diagnostics)
      : options_(std::move(options)),
        diagnostics_(diagnostics),
        join_(options_.updates, diagnostics) {}

  /// `input` counts the command's files. Throws InputError.
  void add(Row row, size_t input);
  void add(const Wiremap& wiremap, size_t input);
  std::set<std::string> buildings() const { return join_.buildings(); }
  Result finish() &&;

 private:
  struct DraftSwitch {
    Switch entry;  ///< Without place and ports.
    std::vector<DraftLink> ports{};
    std::array<size_t, kSwitchLists.size()> inputs{};  ///< Which input gave each list.
    bool has_conflict = false;
    std::unordered_map<std::string, DraftId> so_far{};  ///< In an update: each port's place.
  };

  DraftSwitch& add_switch(const Switch& entry, size_t input);
  void join_switch(DraftSwitch& draft, const Switch& other, size_t input) const;
  std::string port_of(const Row& row, const Switch& entry);
  void name_switches();
  void complete(Switch& entry);

  Options options_;
  Diagnostics& diagnostics_;
  Join join_;
  std::map<std::string, DraftSwitch> switches_;
  std::map<std::string, DraftSwitch> nameless_;  ///< By Remote-ID, or else by relay.
  std::vector<DraftLink> circuits_;
  std::vector<DraftLink> subnets_;
  std::optional<size_t> first_wiremap_;
  std::optional<size_t> first_list_;
  size_t placeless_ports_ = 0;
  bool offered_shortening_ = false;
};

}  // namespace geoconf
