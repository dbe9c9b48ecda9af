#include "cli/support/flags.h"

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>

#include "cli/support/output.h"
#include "core/text/error.h"

namespace geoconf {

void declare_name_property(Arguments& arguments, std::string& property) {
  arguments.parsed(
      "--name-property KEY", [&property](const auto& key) { property = key; },
      "The GeoJSON property that names the answering point");
}

void declare_format(Arguments& arguments, Format& format) {
  arguments.parsed(
      "--format FORMAT", [&](const auto& text) { format = parse_format(text); },
      "draft or rfc6225, as in the hook's options; default draft for 123");
}

void OutputFlags::declare(Arguments& arguments) {
  arguments.optional("-o,--output FILE", path_, "Where to write; default standard output");
  arguments.flag("-f,--force", force_, "Replace the file if it exists");
}

bool OutputFlags::is(const std::string& path) const {
  std::error_code ignored;
  return is_file() && std::filesystem::equivalent(*path_, path, ignored);
}

void OutputFlags::write(std::string_view text) const {
  if (is_file()) {
    write_atomically(*path_, text, force_);
    return;
  }
  // fmt::print() would first copy the whole text.
  if (std::fwrite(text.data(), 1, text.size(), stdout) < text.size()) {
    throw fmt::system_error(errno, "cannot write to file");
  }
}

void OriginFlags::declare(Arguments& arguments) {
  arguments.parsed(
      "--circuit-id ID", [this](const auto& text) { origin_.circuit_id = parse_identifier(text); },
      "Circuit-ID or Interface-ID: text, or 0x... bytes");
  arguments.parsed(
      "--remote-id ID", [this](const auto& text) { origin_.remote_id = parse_identifier(text); },
      "Remote-ID: text, a MAC address, or 0x... bytes");
  arguments.parsed(
      "--subscriber-id ID",
      [this](const auto& text) { origin_.subscriber_id = parse_identifier(text); },
      "Subscriber-ID: text, or 0x... bytes");
  arguments.parsed(
      "--relay ADDR", [this](const auto& text) { origin_.relay = Address::parse(text); },
      "The relay's giaddr or link-address");
  arguments.parsed(
      "--address ADDR", [this](const auto& text) { client_ = Address::parse(text); },
      "The client's address, for the subnet rule");
  arguments.flag("-6,--v6", v6_, "DHCPv6; implied by an IPv6 address");
}

Origin OriginFlags::origin() const {
  Origin origin = origin_;
  const auto address = origin.relay ? origin.relay : client_;
  if (address) origin.protocol = address->protocol();
  if (v6_) origin.protocol = Protocol::kDhcp6;
  return origin;
}

}  // namespace geoconf
