#include "held/front/lobby.h"

#include <boost/asio/post.hpp>

namespace geoconf::held {
namespace {

using namespace std::chrono_literals;
using Stage = Visitor::Stage;

constexpr size_t kMostPerSource = 64;
constexpr size_t kMostPerRecipient = 512;
// In units of a connection without TLS.
constexpr size_t kTlsLoad = 4;
constexpr size_t kMostDeviceLoad = 160 * kTlsLoad;
constexpr size_t kMostRecipientLoad = 64 * kTlsLoad;
// Handshakes begin only a little faster than Kea can be asked.
constexpr auto kDeviceInterval = 1500us;
constexpr int kDeviceBurst = 4;

constexpr auto kPatience = 10s;
constexpr auto kPatienceInCrowd = 2s;
constexpr auto kPatienceInQueue = 120s;

size_t load_of(const Visitor& visitor) {
  return visitor.has_tls ? kTlsLoad : 1;
}

}  // namespace

Lobby::Lobby(asio::io_context& context, size_t capacity, std::function<void(Ticket)> serve)
    : capacity_(capacity),
      serve_(std::move(serve)),
      devices_{kMostDeviceLoad},
      recipients_{kMostRecipientLoad},
      admit_timer_(context),
      sweep_timer_(context),
      turn_timer_(context) {
  sweep();
}

void Lobby::add(Visitor visitor) {
  size_t& count = by_source_[Bytes(visitor.source.bytes())];
  if (count >= (visitor.is_recipient ? kMostPerRecipient : kMostPerSource)) return;
  ++count;
  const auto position = visitors_.insert(visitors_.end(), std::move(visitor));
  // A peer that says nothing never takes a turn.
  position->socket.async_wait(Socket::wait_read, [this, position](ErrorCode error) {
    if (error) return remove(position);
    position->enter(Stage::kQueued);
    line_of(*position).waiting.push_back(position);
    admit();
  });
}

void Lobby::remove(Position position) {
  const auto count = by_source_.find(Bytes(position->source.bytes()));
  if (--count->second == 0) by_source_.erase(count);
  visitors_.erase(position);
}

void Lobby::admit_from(Line& line) {
  const Position position = line.waiting.front();
  line.waiting.pop_front();
  line.load += load_of(*position);
  position->enter(Stage::kTalking);
  serve_(Ticket(&*position, [this, &line, position](Visitor* visitor) {
    line.load -= load_of(*visitor);
    remove(position);
  }));
}

void Lobby::admit() {
  const auto has_turn = [](const Line& line) {
    return !line.waiting.empty() && line.load < line.most_load;
  };
  while (has_turn(recipients_)) admit_from(recipients_);
  const auto now = Clock::now();
  next_device_ = std::max(next_device_, now - kDeviceBurst * kDeviceInterval);
  while (has_turn(devices_) && next_device_ <= now) {
    if (devices_.waiting.front()->has_tls) next_device_ += kDeviceInterval;
    admit_from(devices_);
  }
  if (will_admit_ || (devices_.waiting.empty() && recipients_.waiting.empty())) return;
  will_admit_ = true;
  admit_timer_.expires_after(kDeviceBurst * kDeviceInterval);
  admit_timer_.async_wait([this](ErrorCode /*error*/) {
    will_admit_ = false;
    admit();
  });
}

void Lobby::in_turn(std::function<void()> step) {
  steps_.push_back(std::move(step));
  if (steps_.size() == 1) take_turn();
}

// A step may cost a signature. While a recipient is being served, a pause after each lets it
// through.
void Lobby::take_turn() {
  const auto run = [this] {
    std::exchange(steps_.front(), nullptr)();
    steps_.pop_front();
    if (!steps_.empty()) take_turn();
  };
  if (recipients_.load == 0) return asio::post(turn_timer_.get_executor(), run);
  turn_timer_.expires_after(500us);
  turn_timer_.async_wait([run](ErrorCode /*error*/) { run(); });
}

// Closing a socket ends whatever waits on it, and that removes the visitor.
void Lobby::sweep() {
  const auto now = Clock::now();
  for (Line* line : {&devices_, &recipients_}) {
    while (!line->waiting.empty() && now - line->waiting.front()->since > kPatienceInQueue) {
      remove(line->waiting.front());
      line->waiting.pop_front();
    }
  }
  for (Visitor& visitor : visitors_) {
    if (visitor.stage != Stage::kSilent && visitor.stage != Stage::kTalking) continue;
    const Line& line = line_of(visitor);
    const bool is_in_the_way = visitor.stage == Stage::kTalking
                                   ? line.load >= line.most_load && !line.waiting.empty()
                                   : is_full();
    if (now - visitor.since > (is_in_the_way ? kPatienceInCrowd : kPatience)) {
      ErrorCode ignored;
      visitor.socket.close(ignored);
    }
  }
  sweep_timer_.expires_after(250ms);
  sweep_timer_.async_wait([this](ErrorCode /*error*/) { sweep(); });
}

}  // namespace geoconf::held
