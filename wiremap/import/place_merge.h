// Two descriptions of one place.
#pragma once

#include "core/model/model.h"

namespace geoconf {

bool has_content(const Place& place);
/// `location` as a place would write it.
Place as_written(const Location& location);

/// The first thing on which they disagree, or else empty. Spelling does not count.
std::string disagreement(const Place& a, const Place& b);
/// Adds to `place` what `other` says and `whole`, which is the place with all that it inherits,
/// does not. With `overrule`, that includes what they disagree on.
void absorb(Place& place, const Place& whole, const Place& other, bool overrule = false);
/// The fields of `own` that `inherited` does not say already.
CivicAddress without_repeats(const CivicAddress& own, const CivicAddress& inherited);

}  // namespace geoconf
