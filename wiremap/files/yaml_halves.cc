#include "files/yaml_halves.h"

#include <algorithm>
#include <future>

namespace geoconf {
namespace {

struct Half {
  YamlFileHeader header;
  Wiremap model;
};

std::optional<Half> read_half(std::string_view text, FileId file) {
  Half half;
  Diagnostics diagnostics;
  diagnostics.attempt({}, [&] { half.header = read_yaml(text, file, half.model, diagnostics); });
  const bool is_clean = !diagnostics.failed() && diagnostics.count(Severity::kWarning) == 0;
  return is_clean ? std::optional(std::move(half)) : std::nullopt;
}

template <typename Item>
void move_onto(std::vector<Item>& target, std::vector<Item> items) {
  if (target.empty()) {
    target = std::move(items);
  } else {
    std::move(items.begin(), items.end(), std::back_inserter(target));
  }
}

}  // namespace

std::optional<YamlFileHeader> read_yaml_in_halves(std::string_view text, FileId file,
                                                  Wiremap& wiremap) {
  constexpr size_t kLeastBytes = 256 << 10;
  constexpr std::string_view kSeam = "\nswitches:\n";
  const size_t seam = text.size() < kLeastBytes ? std::string_view::npos : text.find(kSeam);
  if (seam == std::string_view::npos) return std::nullopt;

  // Both halves hold the seam. If both find it as a top-level key, it lies within no other value.
  auto later = std::async(std::launch::async | std::launch::deferred, [=] {
    const auto lines_before = std::count(text.begin(), text.begin() + seam, '\n');
    return read_half(std::string(lines_before, '\n').append(text.substr(seam)), file);
  });
  auto first = read_half(text.substr(0, seam + kSeam.size()), file);
  auto second = later.get();
  if (!first || !second) return std::nullopt;
  YamlFileHeader header = std::move(first->header);
  header.keys.merge(second->header.keys);  // Leaves behind the keys that both have.
  if (second->header.keys != std::set<std::string>{"switches"}) return std::nullopt;

  move_onto(header.includes, std::move(second->header.includes));
  for (Wiremap* half : {&first->model, &second->model}) {
    move_onto(wiremap.places, std::move(half->places));
    move_onto(wiremap.switches, std::move(half->switches));
    move_onto(wiremap.circuits, std::move(half->circuits));
    move_onto(wiremap.subnets, std::move(half->subnets));
  }
  return header;
}

}  // namespace geoconf
