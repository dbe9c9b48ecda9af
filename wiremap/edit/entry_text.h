// Changes one entry in the text of a wiremap, and no other byte.
#pragma once

#include "core/model/model.h"

namespace geoconf {

/// `text` with the entry `written` replaced by `pieces`, each laid out as it was. Throws InputError
/// if the entry is not written out where it stands, as with an alias.
std::string replace_entry(std::string_view text, const Link& written,
                          const std::vector<Link>& pieces);

}  // namespace geoconf
