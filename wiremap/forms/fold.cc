#include "forms/fold.h"

#include <unicode/normalizer2.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <stdexcept>

#include "core/text/text.h"

namespace geoconf {
namespace {

std::string fold_unicode(std::string_view text) {
  UErrorCode status = U_ZERO_ERROR;
  const auto* normalizer = icu::Normalizer2::getNFKCCasefoldInstance(status);
  auto folded = icu::UnicodeString::fromUTF8({text.data(), static_cast<int32_t>(text.size())});
  if (U_SUCCESS(status)) folded = normalizer->normalize(folded, status);
  if (U_FAILURE(status)) throw std::runtime_error(std::string("ICU: ") + u_errorName(status));
  for (int32_t at = 0; at < folded.length(); ++at) {
    if (u_isUWhiteSpace(folded[at])) folded.setCharAt(at, u' ');
  }
  // Turkish pairs I with ı and İ with i, and the text's language is not known.
  folded.findAndReplace(u"i\u0307", u"i").findAndReplace(u"\u0131", u"i");
  std::string spaced;
  folded.toUTF8String(spaced);
  return spaced;
}

std::string single_spaced(std::string text) {
  if (text.find(' ') == std::string::npos) return text;
  std::string key;
  for (const auto word : words(text)) key.append(key.empty() ? "" : " ").append(word);
  return key;
}

}  // namespace

std::string fold(std::string_view text) {
  const auto is_ascii = [](char c) { return c >= ' ' && c <= '~'; };
  return single_spaced(std::ranges::all_of(text, is_ascii) ? lower(text) : fold_unicode(text));
}

}  // namespace geoconf
