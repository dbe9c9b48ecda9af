#include "cli/support/control.h"

#include <sys/socket.h>
#include <sys/un.h>

#include <nlohmann/json.hpp>

#include "cli/support/report.h"
#include "core/text/descriptor.h"
#include "core/text/text.h"

namespace geoconf {
namespace {

constexpr int kPatienceSeconds = 120;
constexpr int kUnsupported = 2;

// Kea writes each byte of a UTF-8 character as \u00XX.
std::string restore_utf8(std::string_view json) {
  std::string restored;
  for (size_t at = 0; at < json.size(); ++at) {
    const auto byte =
        json.substr(at, 4) == "\\u00" ? from_hex(json.substr(at + 4, 2)) : std::nullopt;
    if (byte && !byte->empty() && byte_at(*byte, 0) >= 0x80) {
      restored += *byte;
      at += 5;
    } else {
      restored += json[at];
      if (json[at] == '\\') restored += json.substr(++at, 1);
    }
  }
  return restored;
}

}  // namespace

void Control::declare(Arguments& arguments) {
  arguments.optional("-s,--socket PATH", socket_,
                     "Kea's control socket; default /run/kea/kea4-ctrl-socket");
  arguments.flag("-6,--v6", v6_, "Default to /run/kea/kea6-ctrl-socket");
}

std::string Control::exchange(const std::string& request) const {
  const auto path = socket_.value_or(fmt::format("/run/kea/kea{}-ctrl-socket", v6_ ? 6 : 4));
  sockaddr_un address{AF_UNIX, {}};
  if (path.size() >= sizeof address.sun_path) throw InputError("the socket's path is too long");
  path.copy(address.sun_path, path.size());
  const Descriptor kea(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const timeval patience{kPatienceSeconds, 0};
  for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO}) {
    setsockopt(kea.get(), SOL_SOCKET, option, &patience, sizeof patience);
  }
  if (connect(kea.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 ||
      ::send(kea.get(), request.data(), request.size(), MSG_NOSIGNAL) != std::ssize(request)) {
    throw InputError("cannot reach Kea at {}: {}; {}", escape(path), last_error(),
                     errno == EACCES
                         ? "run this as root or as Kea's user"
                         : "is it running, and is that its control-socket? --socket names another");
  }
  std::string answer;
  std::array<char, 1 << 16> block{};
  while (const ssize_t count = recv(kea.get(), block.data(), block.size(), 0)) {
    if (count < 0) throw InputError("no answer from Kea at {}: {}", escape(path), last_error());
    answer.append(block.data(), static_cast<size_t>(count));
  }
  return answer;
}

Json Control::send(const std::string& command, const Json& arguments) const {
  Json request{{"command", command}};
  if (!arguments.empty()) request["arguments"] = arguments;
  Json answer = Json::parse(restore_utf8(exchange(dump(request))), nullptr, false);
  if (!answer.is_object()) throw InputError("the answer on that socket is not Kea's");
  if (answer.value("result", 0) == kUnsupported) {
    throw InputError("this Kea does not know {}; add libdhcp_geoconf.so to its hooks-libraries",
                     command);
  }
  if (!answer.contains("arguments")) {
    throw InputError("Kea says: {}", escape(answer.value("text", "")));
  }
  return answer;
}

Status print_status(const Json& answer, bool as_json) {
  const Json& status = answer.at("arguments");
  if (as_json) {
    print_json(status);
  } else {
    for (const auto* list : {"errors", "warnings"}) {
      for (const auto& line : status.at(list)) {
        fmt::print(stderr, "{}\n", escape(line.get<std::string>()));
      }
    }
    fmt::print("{}\n", escape(answer.value("text", "")));
    if (status.at("loaded") == true) {
      print_row("loaded", status.value("load-time", ""));
      print_row("SHA-256", status.value("digest", ""));
    }
    if (status.at("loading") == true) print_row("reload", "under way");
  }
  return status.at("errors").empty() ? Status::kYes : Status::kNo;
}

}  // namespace geoconf
