#include "core/codec/civic_rendition.h"

#include <fmt/core.h>
#include <utf8.h>

#include <algorithm>
#include <array>

#include "core/text/text.h"

namespace geoconf {
namespace {

constexpr std::string_view kUndeterminedLanguage = "und";
constexpr std::string_view kUndeterminedScript = "Zyyy";
constexpr std::string_view kLatin = "Latn";

struct UnicodeBlock {
  uint32_t last;
  std::string_view script;
};

// Digits, accents and punctuation count as Latin, which any other script outweighs.
constexpr auto kUnicodeBlocks = std::to_array<UnicodeBlock>({
    {0x036f, kLatin},
    {0x03ff, "Grek"},
    {0x052f, "Cyrl"},
    {0x058f, "Armn"},
    {0x05ff, "Hebr"},
    {0x06ff, "Arab"},
    {0x1dff, kUndeterminedScript},
    {0x1eff, kLatin},
    {0x1fff, "Grek"},
    {0x218f, kLatin},
    {UINT32_MAX, kUndeterminedScript},
});

}  // namespace

Rendition split_tag(std::string_view tag) {
  Rendition parts;
  for (const auto subtag : words(tag, "-")) {
    const bool is_script = !parts.language.empty() && parts.script.empty() && subtag.size() == 4 &&
                           std::all_of(subtag.begin(), subtag.end(), is_letter);
    if (is_script) parts.script = upper(subtag.substr(0, 1)) + lower(subtag.substr(1));
    if (!is_script) parts.language.append(parts.language.empty() ? "" : "-").append(subtag);
  }
  if (parts.language == kUndeterminedLanguage) parts.language.clear();
  return parts;
}

std::string join_tag(const Rendition& rendition) {
  if (rendition.script.empty()) return rendition.language;
  std::string language = split_tag(rendition.language).language;
  if (language.empty()) language = kUndeterminedLanguage;
  return language.insert(std::min(language.find('-'), language.size()), "-" + rendition.script);
}

Rendition rendition_of(const CivicAddress& address, std::string_view translation) {
  const std::string script(address.get(CivicType::kScript, translation));
  if (translation.empty()) return {std::string(address.get(CivicType::kLanguage)), script};
  const Rendition parts = split_tag(translation);
  if (script.empty() || parts.script != script) return {std::string(translation), script};
  return {parts.language.empty() ? std::string(kUndeterminedLanguage) : parts.language, script};
}

std::string apparent_script(const CivicAddress& address, std::string_view translation) {
  if (auto named = split_tag(translation).script; !named.empty()) return named;
  std::string_view script = kLatin;
  for (const auto& field : address.fields()) {
    if (field.translation != translation) continue;
    for (auto at = field.value.begin(); at != field.value.end();) {
      const uint32_t code = utf8::unchecked::next(at);
      const auto own =
          std::ranges::lower_bound(kUnicodeBlocks, code, {}, &UnicodeBlock::last)->script;
      if (own != kLatin && own != script) script = script == kLatin ? own : kUndeterminedScript;
    }
  }
  return std::string(script);
}

}  // namespace geoconf
