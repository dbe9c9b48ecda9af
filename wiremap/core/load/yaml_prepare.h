// A pass over a YAML text before libyaml parses it.
//
// libyaml reads YAML 1.1, and refuses a few harmless forms of 1.2, such as [::1], &büro or a tab
// before a comment. It also lets a quote run on over the entries below it, which 1.2 forbids.
#pragma once

#include <string>

#include "core/text/diagnostics.h"

namespace geoconf {

/// `text`, line for line, in forms that libyaml reads with the same meaning. Throws TextError at a
/// quote that is left open, and warns of a value that seems to take in the next line by mistake.
std::string prepare_yaml(std::string_view text, FileId file, Diagnostics& diagnostics);

}  // namespace geoconf
