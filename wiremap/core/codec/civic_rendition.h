// A rendition of a civic address is a language and a script (RFC 4776, section 1). CivicAddress
// files a translation under its language, or under a tag such as ko-Latn if that is taken.
#pragma once

#include "core/location/civic.h"

namespace geoconf {

/// Each part is empty if it is not known.
struct Rendition {
  std::string language;
  std::string script;
  friend bool operator==(const Rendition&, const Rendition&) = default;
};

/// RFC 5139, 3.5.1: in xml:lang, the script is a subtag.
Rendition split_tag(std::string_view tag);
std::string join_tag(const Rendition& rendition);

/// How `address` labels one of its renditions().
Rendition rendition_of(const CivicAddress& address, std::string_view translation);
/// The script of a translation that names none, by its tag or its letters; else Zyyy, which is
/// ISO 15924's "undetermined".
std::string apparent_script(const CivicAddress& address, std::string_view translation);

}  // namespace geoconf
