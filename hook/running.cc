#include "hook/running.h"

// See kea_versions.h for the header that Debian's kea-dev 2.2.0 lacks.
#if __has_include(<dhcpsrv/cfg_globals.h>)

#include <dhcpsrv/cfgmgr.h>

bool geoconf::kea_is_running() {
  return !isc::dhcp::CfgMgr::instance().getCurrentCfg()->getLastCommitTime().is_not_a_date_time();
}

#else

#include "hook/kea_versions.h"

// Kea 2.2 opens its lease database after it has loaded the hooks, and keeps it while it loads them
// again. Kea 3 closes an SQL database in between.
bool geoconf::kea_is_running() {
  return isc::dhcp::LeaseMgrFactory::haveInstance();
}

#endif
