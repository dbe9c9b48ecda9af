#pragma once

namespace geoconf::held {

/// The process that faces the network. It is started with its channel and listening sockets open,
/// and runs until the broker closes the channel.
[[noreturn]] void run_front();

}  // namespace geoconf::held
