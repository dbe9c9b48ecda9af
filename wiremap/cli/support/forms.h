// The forms of --as.
#pragma once

#include "cli/command.h"
#include "table/compile.h"

namespace geoconf {

enum class Form : uint8_t { kYaml, kCsv, kGeojson };

void declare_form(Arguments& arguments, std::optional<Form>& form);

/// Both warn of what the form cannot hold, and throw InputError if that is everything.
std::string write_location(Form form, const std::string& name, const Location& location);
std::string write_wiremap(Form form, const CheckedWiremap& wiremap);

}  // namespace geoconf
