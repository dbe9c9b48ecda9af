// From a wiremap as written to the table that answers packets.
#pragma once

#include <optional>

#include "table/table.h"

namespace geoconf {

constexpr size_t kMostPorts = 4'000'000;

/// A wiremap without errors, with its table. It can be moved but not copied: the tree of places
/// points into the model.
class CheckedWiremap {
 public:
  /// Nothing if `diagnostics` holds an error afterwards, its own or an earlier one.
  static std::optional<CheckedWiremap> compile(Wiremap model, Diagnostics& diagnostics);

  CheckedWiremap(CheckedWiremap&&) = default;
  CheckedWiremap& operator=(CheckedWiremap&&) = default;

  const Wiremap& model() const { return model_; }
  const PlaceTree& places() const { return places_; }
  const Table& table() const { return table_; }
  Table take_table() && { return std::move(table_); }

 private:
  CheckedWiremap(Wiremap model, Diagnostics& diagnostics);

  Wiremap model_;
  PlaceTree places_;
  Table table_;
};

}  // namespace geoconf
