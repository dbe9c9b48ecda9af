#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "cli/support/control.h"
#include "cli/support/report.h"
#include "core/text/text.h"
#include "forms/yaml_text.h"

namespace geoconf {
namespace {

struct Gap {
  std::string keys;  ///< The switch's lines before its ports.
  std::set<std::string, bool (*)(std::string_view, std::string_view)> ports{natural_less};
};

// A Remote-ID as its owner would write it.
std::string plain_remote_id(const std::string& shown) {
  const Bytes id = parse_identifier(shown);
  if (!unwrap_mac(id).empty()) return show_mac(unwrap_mac(id));
  return id.size() == 6 && is_raw(shown) ? show_mac(id) : show_identifier(unwrap_text(id));
}

std::string gaps_yaml(const Json& circuits) {
  std::map<std::string, Gap> switches;
  std::set<std::string> loose;
  for (const auto& circuit : circuits) {
    std::string key = circuit.value("port", "");
    if (key.empty() && circuit.contains("circuit-id")) {
      const Bytes id = parse_identifier(circuit.value("circuit-id", ""));
      key = circuit.contains("switch") ? show_raw(id) : show_identifier(unwrap_text(id));
    } else if (show_identifier(key) != key && circuit.contains("circuit-id")) {
      key = show_raw(parse_identifier(circuit.value("circuit-id", "")));
    }
    std::string name = circuit.value("switch", "");
    std::string keys = "    # This switch is in the wiremap: move its ports there.\n";
    if (name.empty()) {
      const bool by_remote_id = circuit.contains("remote-id");
      name = by_remote_id ? plain_remote_id(circuit.value("remote-id", ""))
                          : circuit.value("relay", "");
      keys = fmt::format("    {}: {}\n", by_remote_id ? "remote-id" : "relay", yaml_text(name));
      if (is_raw(key)) {
        keys += "    # Raw ports may hold the VLAN. Set a circuit-format, reload, and ask again.\n";
      }
    }
    if (name.empty()) {
      loose.insert(key);
      continue;
    }
    switches[name].keys = keys;
    if (!key.empty()) switches[name].ports.insert(key);
  }
  std::string yaml = "# Write a place after each port.\n";
  if (!switches.empty()) yaml += "switches:\n";
  for (const auto& [name, gap] : switches) {
    yaml += fmt::format("  {}:\n{}    {}:\n", yaml_text(name, true), gap.keys,
                        gap.ports.empty() ? "place" : "ports");
    for (const auto& port : gap.ports) yaml += fmt::format("      {}:\n", yaml_text(port, true));
  }
  if (!loose.empty()) yaml += "circuits:\n";
  for (const auto& circuit : loose) yaml += fmt::format("  {}:\n", yaml_text(circuit, true));
  return yaml;
}

class Unknown : public Command {
 public:
  void declare(Arguments& arguments) override {
    control_.declare(arguments);
    arguments.optional("--as FORM", form_, "yaml: entries to fill in");
    arguments.flag("--clear", clear_, "Empty the list after showing it");
    arguments.json(json_);
    arguments.examples({"", "--as yaml > gaps.yaml"});
  }

  Status run() override {
    if (form_ && form_ != "yaml") throw UsageError("unknown has only --as yaml");
    const Json list = control_.send("geoconf-unknown-list", {}).at("arguments");
    const Json& circuits = list.at("circuits");
    if (json_) {
      print_json(list);
    } else if (form_) {
      fmt::print("{}", gaps_yaml(circuits));
    } else {
      std::vector<std::vector<std::string>> rows{
          {"last seen", "count", "relay", "remote-id", "circuit-id", "switch", "port"}};
      for (const auto& circuit : circuits) {
        auto& row = rows.emplace_back(
            std::vector{circuit.value("last-seen", ""), dump(circuit.at("count"))});
        for (size_t i = row.size(); i < rows.front().size(); ++i) {
          row.push_back(circuit.value(rows.front()[i], ""));
        }
      }
      print_table(rows);
    }
    if (const auto dropped = list.value("dropped", size_t{0})) {
      print_warning(
          fmt::format("the list was full, and dropped {}", count_of(dropped, "older circuit")));
    }
    if (clear_) control_.send("geoconf-unknown-clear", {});
    return Status::kYes;
  }

 private:
  Control control_;
  std::optional<std::string> form_;
  bool clear_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_unknown() {
  return std::make_unique<Unknown>();
}

}  // namespace geoconf
