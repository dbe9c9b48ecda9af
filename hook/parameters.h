// The hook's "parameters" in Kea's configuration.
#pragma once

#include <cc/data.h>

#include <string>
#include <vector>

#include "table/address.h"

namespace geoconf {

struct OfferedOption {
  OptionCode code;
  Format format = Format::kDefault;
  std::string client_class{};  ///< Empty for every client.
};

struct Parameters {
  /// Throws InputError, which names the parameter.
  static Parameters parse(const isc::data::ConstElementPtr& json);

  std::string wiremap;
  /// Of both protocols, so that kea-dhcp4 and kea-dhcp6 can share one configuration.
  std::vector<OfferedOption> options{{OptionCode::kGeoconf4},
                                     {OptionCode::kCivic4},
                                     {OptionCode::kGeoloc6},
                                     {OptionCode::kCivic6}};
};

}  // namespace geoconf
