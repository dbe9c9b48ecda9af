// Which connections are served, and which wait.
//
// A connection that is being served costs up to 100 kB, and one that waits costs almost nothing. So
// every connection is accepted at once, and waits here before its TLS handshake. If it waited in
// the kernel's queue instead, a recipient could not get past a storm of phones.
#pragma once

#include "held/front/asio.h"
// After asio.h.
#include <deque>
#include <functional>
#include <list>
#include <map>

#include "core/relay/address.h"

namespace geoconf::held {

struct Visitor {
  enum class Stage : uint8_t { kSilent, kQueued, kTalking, kAwaitingKea };

  Socket socket;
  Address source;
  bool has_tls;
  bool is_recipient;
  Stage stage = Stage::kSilent;
  Clock::time_point since = Clock::now();  ///< When the stage began.

  void enter(Stage next) {
    stage = next;
    since = Clock::now();
  }
};

class Lobby {
 public:
  /// The connection ends, and its place is free, when the last copy goes.
  using Ticket = std::shared_ptr<Visitor>;

  /// `capacity` is how many connections may be open. `serve` is called when one has its turn.
  Lobby(asio::io_context& context, size_t capacity, std::function<void(Ticket)> serve);

  /// Closes the connection if its source has too many.
  void add(Visitor visitor);
  /// Runs a device's next step after those of other devices, and lets recipients go in between.
  void in_turn(std::function<void()> step);
  bool is_full() const { return visitors_.size() >= capacity_; }

 private:
  using Position = std::list<Visitor>::iterator;
  struct Line {
    size_t most_load;
    size_t load = 0;
    std::list<Position> waiting{};
  };

  Line& line_of(const Visitor& visitor) { return visitor.is_recipient ? recipients_ : devices_; }
  void admit();
  void admit_from(Line& line);
  void remove(Position position);
  void sweep();
  void take_turn();

  size_t capacity_;
  std::function<void(Ticket)> serve_;
  std::list<Visitor> visitors_;
  std::map<Bytes, size_t> by_source_;
  Line devices_;
  Line recipients_;
  asio::steady_timer admit_timer_;
  asio::steady_timer sweep_timer_;
  asio::steady_timer turn_timer_;
  std::deque<std::function<void()>> steps_;
  bool will_admit_ = false;
  Clock::time_point next_device_{};
};

}  // namespace geoconf::held
