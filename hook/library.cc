// Kea's calls for loading and unloading the library. No packet is being processed during them.

#include <hooks/hooks.h>
#include <hooks/hooks_manager.h>
#include <hooks/server_hooks.h>

#include "hook/callouts.h"
#include "hook/commands.h"
#include "hook/load_report.h"
#include "hook/log.h"

namespace {

using namespace geoconf;

Protocol protocol_of_server() {
  const bool is_v4 = isc::hooks::ServerHooks::getServerHooks().findIndex("pkt4_send") >= 0;
  return is_v4 ? Protocol::kDhcp4 : Protocol::kDhcp6;
}

State state;

struct Library {
  const Parameters parameters;
  Commands commands{parameters, state, protocol_of_server()};
};

std::unique_ptr<Library> loaded;

bool follows_ha_hook() {
  for (const auto& name : isc::hooks::HooksManager::getLibraryNames()) {
    if (name.ends_with("libdhcp_geoconf.so")) break;
    if (name.ends_with("libdhcp_ha.so")) return true;
  }
  return false;
}

int run_command(isc::hooks::CalloutHandle& handle) {
  isc::data::ConstElementPtr command;
  handle.getArgument("command", command);
  handle.setArgument("response", loaded->commands.run(command));
  return 0;
}

}  // namespace

extern "C" {

int version() {
  return KEA_HOOKS_VERSION;
}

int multi_threading_compatible() {
  return 1;
}

int load(isc::hooks::LibraryHandle& handle) {
  try {
    loaded.reset(new Library{Parameters::parse(handle.getParameters())});
    for (const auto* name : Commands::kNames) handle.registerCommandCallout(name, run_command);
    start_callouts(handle, protocol_of_server(), loaded->parameters, state);
    if (loaded->parameters.remember_in_lease && protocol_of_server() == Protocol::kDhcp6 &&
        follows_ha_hook()) {
      LOG_WARN(logger(), kAfterHa.id);
    }
    log_load(state.wiremap.load(loaded->parameters.wiremap));
    return 0;
  } catch (const std::exception& error) {
    LOG_ERROR(logger(), kBadParameter.id).arg(error.what());
    return 1;
  }
}

int unload() {
  state.wiremap.wait();
  stop_callouts();
  loaded.reset();
  return 0;
}

}  // extern "C"
