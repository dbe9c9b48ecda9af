#include "cli/support/forms.h"

#include <algorithm>

#include "files/export/csv_writer.h"
#include "files/export/geojson_writer.h"
#include "files/export/rows.h"
#include "files/export/yaml_writer.h"
#include "text/text.h"

namespace geoconf {
namespace {

// By Form.
const std::vector<std::string> kFormNames{"yaml", "csv", "geojson"};

}  // namespace

void declare_form(Arguments& arguments, std::optional<Form>& form) {
  const auto take = [&form](const std::string& name) {
    const auto found = std::find(kFormNames.begin(), kFormNames.end(), lower(name));
    if (found == kFormNames.end())
      throw InputError("unknown form {}{}", quote(name), suggest(name, kFormNames));
    form = static_cast<Form>(found - kFormNames.begin());
  };
  arguments.parsed("--as FORM", take, join(kFormNames, ", "));
}

std::string write_location(Form form, const std::string& name, const Location& location) {
  Diagnostics diagnostics;
  diagnostics.add_file(name);
  const auto wiremap = CheckedWiremap::compile(wiremap_of(name, location), diagnostics);
  if (!wiremap) throw InputError("{}", diagnostics.sorted().front().message);
  return write_wiremap(form, *wiremap);
}

std::string write_wiremap(Form form, const CheckedWiremap& wiremap) {
  if (form == Form::kYaml) return write_yaml(wiremap.model());
  return form == Form::kCsv ? write_csv(wiremap) : write_geojson(wiremap);
}

}  // namespace geoconf
