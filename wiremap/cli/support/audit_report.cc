#include "cli/support/audit_report.h"

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <span>

#include "cli/support/report.h"
#include "core/text/text.h"
#include "export/csv_writer.h"

namespace geoconf {
namespace {

using Cells = std::vector<std::string>;

constexpr size_t kMostShown = 10;

size_t short_of_a_room(const Tally& tally) {
  return tally.total() - tally[Grade::kRoom];
}

Cells cells_of(std::string name, const Tally& tally) {
  Cells cells{std::move(name)};
  for (const Grade grade : kGrades) cells.push_back(std::to_string(tally[grade]));
  return cells;
}

Cells heading_cells(std::string name) {
  Cells cells{std::move(name)};
  for (const Grade grade : kGrades) cells.emplace_back(name_of(grade));
  return cells;
}

void add_group_rows(std::vector<Cells>& rows, std::string_view noun,
                    const std::vector<Audit::Group>& all, Tally Audit::Group::*tally, size_t most) {
  std::vector<const Audit::Group*> groups;
  for (const auto& group : all) {
    if ((group.*tally).total() > 0) groups.push_back(&group);
  }
  std::ranges::stable_sort(groups, std::greater(),
                           [&](auto* group) { return short_of_a_room(group->*tally); });
  for (const auto* group : std::span(groups).first(std::min(most, groups.size()))) {
    rows.push_back(cells_of(fmt::format("  {} {}", noun, group->name), group->*tally));
  }
  if (groups.size() > most) rows.push_back({fmt::format("  and {} more", groups.size() - most)});
}

void print_grades(const Audit& audit, const std::string& title, Tally Audit::Group::*tally,
                  size_t most) {
  std::vector<Cells> rows{heading_cells(""), cells_of(title, audit.whole().*tally)};
  add_group_rows(rows, "in", audit.buildings(), tally, most);
  add_group_rows(rows, "on switch", audit.switches(), tally, most);
  print_table(rows);
  fmt::print("\n");
}

std::string line_of(const Shortfall& finding, const Diagnostics& files) {
  const std::string where = finding.source ? files.where(*finding.source) : "";
  if (!finding.device) return fmt::format("{}: {}; {}", where, finding.reason, finding.remedy);
  Cells names{finding.subject, finding.device->hw_address, finding.device->hostname};
  std::erase(names, "");
  return fmt::format("device {} gets {}: {}; {}{}", join(names, " "),
                     finding.grade == Grade::kNone
                         ? "nothing"
                         : fmt::format("only the {}", name_of(*finding.grade)),
                     finding.reason, finding.remedy, where.empty() ? "" : " at " + where);
}

// Rounded down, so that 100% means all.
std::string share_with_a_room(const Tally& tally, std::string_view noun) {
  const size_t permille = tally.total() == 0 ? 0 : 1000 * tally[Grade::kRoom] / tally.total();
  return fmt::format("{} of {} get a room ({}.{}%)", tally[Grade::kRoom],
                     count_of(tally.total(), noun), permille / 10, permille % 10);
}

Json grades_json(const Tally& tally) {
  Json json;
  for (const Grade grade : kGrades) json[std::string(name_of(grade))] = tally[grade];
  return json;
}

Json finding_json(const Shortfall& finding, const AuditReport& report) {
  Json json{{"kind", name_of(finding.kind)}, {"subject", finding.subject}};
  if (finding.grade) json["grade"] = name_of(*finding.grade);
  if (finding.place) json["place"] = report.wiremap.places()[*finding.place].name.text;
  json["reason"] = finding.reason;
  json["remedy"] = finding.remedy;
  if (finding.source) {
    json["file"] = report.files.file(*finding.source);
    json["line"] = finding.source->line;
  }
  if (const auto& device = finding.device) {
    json["ip-address"] = finding.subject;
    json["hw-address"] = device->hw_address;
    if (!device->duid.empty()) json["duid"] = device->duid;
    json["hostname"] = device->hostname;
    if (device->evidence) {
      json.update(origin_json(device->evidence->origin, &report.wiremap.table()));
    }
  }
  return json;
}

}  // namespace

void AuditReport::print(bool whole) const {
  const size_t most = whole ? SIZE_MAX : kMostShown;
  print_grades(audit, "ports", &Audit::Group::ports, most);
  if (audit.has_devices()) print_grades(audit, "devices", &Audit::Group::devices, most);

  std::map<Shortfall::Kind, std::vector<const Shortfall*>> by_kind;
  for (const auto& finding : audit.findings()) by_kind[finding.kind].push_back(&finding);
  std::vector<Gap> gaps;
  for (const auto& [kind, findings] : by_kind) {
    for (const auto* finding : std::span(findings).first(std::min(most, findings.size()))) {
      fmt::print("{}\n", escape(line_of(*finding, files)));
      if (finding->gap) gaps.push_back(*finding->gap);
    }
    if (findings.size() > most) {
      fmt::print("and {} more like these; --all lists them\n", findings.size() - most);
    }
  }
  if (!gaps.empty()) {
    fmt::print("\nThese entries would mend the devices above:\n{}", write_gap_entries(gaps));
  }
  fmt::print("{}{}{}\n", by_kind.empty() ? "" : "\n",
             share_with_a_room(audit.whole().ports, "port"),
             audit.has_devices() ? "; " + share_with_a_room(audit.whole().devices, "device") : "");
}

Json AuditReport::json() const {
  const auto tallies = [&](Json json, const Audit::Group& group) {
    json["ports"] = grades_json(group.ports);
    if (audit.has_devices()) json["devices"] = grades_json(group.devices);
    return json;
  };
  const auto groups_json = [&](const std::vector<Audit::Group>& groups) {
    Json list = Json::array();
    for (const auto& group : groups) list.push_back(tallies({{"name", group.name}}, group));
    return list;
  };
  Json json = tallies({}, audit.whole());
  json["buildings"] = groups_json(audit.buildings());
  json["switches"] = groups_json(audit.switches());
  Json findings = Json::array();
  for (const auto& finding : audit.findings()) {
    Json& entry = findings.emplace_back(finding_json(finding, *this));
    if (finding.gap) entry["entry"] = write_gap_entries({&*finding.gap, 1});
  }
  json["findings"] = std::move(findings);
  return json;
}

std::string AuditReport::csv() const {
  const auto columns = words(
      "kind subject room building coordinates none grade place reason remedy file line hw-address "
      "hostname switch port");
  std::string text = "\ufeff" + join(Cells(columns.begin(), columns.end()), ",") + "\n";
  const auto add_row = [&](const Json& row) {
    for (const auto column : columns) {
      const Json cell = row.value(std::string(column), Json(""));
      text += (cell.is_string() ? csv_text(escape(cell.get<std::string>())) : cell.dump()) + ',';
    }
    text.back() = '\n';
  };
  const auto add_group = [&](const std::string& prefix, const Audit::Group& group) {
    const auto add_tally = [&](const std::string& kind, const Tally& tally) {
      Json row = grades_json(tally);
      row.update({{"kind", prefix + kind}, {"subject", group.name}});
      add_row(row);
    };
    add_tally("ports", group.ports);
    if (audit.has_devices()) add_tally("devices", group.devices);
  };
  add_group("", audit.whole());
  for (const auto& group : audit.buildings()) add_group("building-", group);
  for (const auto& group : audit.switches()) add_group("switch-", group);
  for (const auto& finding : audit.findings()) add_row(finding_json(finding, *this));
  return text;
}

}  // namespace geoconf
