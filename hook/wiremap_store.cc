#include "hook/wiremap_store.h"

#include "files/load.h"
#include "hook/log.h"
#include "text/text.h"

namespace geoconf {

std::shared_ptr<const Table> load_table(const std::string& path) {
  auto loaded = load_wiremap(path);
  if (!loaded.wiremap) {
    for (const auto& diagnostic : loaded.diagnostics.sorted()) {
      const auto text = loaded.diagnostics.format(diagnostic);
      LOG_ERROR(logger(), kWiremapError.id).arg(without_quoted(text));
      LOG_DEBUG(logger(), 0, kWiremapDetail.id).arg(text);
    }
    LOG_ERROR(logger(), kNoWiremap.id)
        .arg(path)
        .arg(count_of(loaded.diagnostics.count(Severity::kError), "error"));
    return nullptr;
  }
  auto table = std::make_shared<const Table>(std::move(*loaded.wiremap).take_table());
  LOG_INFO(logger(), kWiremapLoaded.id)
      .arg(path)
      .arg(count_of(table->counts().ports, "port"))
      .arg(loaded.digest);
  return table;
}

}  // namespace geoconf
