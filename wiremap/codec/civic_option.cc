#include "codec/civic_option.h"

#include "text/error.h"
#include "text/text.h"

namespace geoconf {
namespace {

constexpr char kClientLocation = 2;
constexpr size_t kHeaderSize = 3;
constexpr size_t kLongestAddress = 8192;

}  // namespace

void for_each_civic_element(const CivicAddress& address,
                            const std::function<void(CivicType, std::string_view)>& visit) {
  for (const auto tag : address.renditions()) {
    const auto language = tag.empty() ? address.get(CivicType::kLanguage) : tag;
    const auto script = address.get(CivicType::kScript, tag);
    if (!language.empty()) visit(CivicType::kLanguage, language);
    if (!script.empty()) visit(CivicType::kScript, script);
    for (const auto& [translation, type, value] : address.fields()) {
      if (translation == tag && !value.empty() && type != CivicType::kLanguage &&
          type != CivicType::kScript && type != CivicType::kCountry) {
        visit(type, value);
      }
    }
  }
}

void CivicCollector::add(CivicType type, std::string_view value) {
  if (type == CivicType::kLanguage && begun_) {
    translation_ = value == address_.get(CivicType::kLanguage) ? "" : value;
  } else if (type == CivicType::kCountry) {
    address_.set(type, value);
  } else {
    const auto earlier = address_.get(type, translation_);
    if (!earlier.empty() && earlier != value && type != CivicType::kScript) {
      throw InputError("the civic field {} is given twice in one language", name_of(type));
    }
    if (!value.empty()) address_.set(type, value, translation_);
    begun_ = true;
  }
}

Bytes encode_civic(const CivicAddress& address) {
  const auto country = address.get(CivicType::kCountry);
  if (country.empty()) {
    throw InputError("the civic address has no country; add one, such as country: US");
  }
  Bytes bytes = kClientLocation + Bytes(country);
  for_each_civic_element(address, [&](CivicType type, std::string_view value) {
    bytes += static_cast<char>(type);
    bytes += static_cast<char>(value.size());
    bytes += value;
  });
  if (bytes.size() > kLongestAddress) {
    throw InputError("the civic address takes {} bytes, past the limit of {}", bytes.size(),
                     kLongestAddress);
  }
  return bytes;
}

DecodedCivic decode_civic(ByteView bytes) {
  if (bytes.size() < kHeaderSize) {
    throw InputError("a civic option has at least 3 bytes, and this one has {}", bytes.size());
  }
  const int what = byte_at(bytes, 0);
  if (what > kClientLocation) {
    throw InputError("byte 1: a civic option begins with 0, 1 or 2, not {}", what);
  }
  CivicCollector collector;
  collector.add(CivicType::kCountry, bytes.substr(1, 2));
  for (size_t at = kHeaderSize; at < bytes.size(); at += 2 + byte_at(bytes, at + 1)) {
    if (at + 2 > bytes.size() || at + 2 + byte_at(bytes, at + 1) > bytes.size()) {
      throw InputError("byte {}: the civic element runs past the end of the option", at + 1);
    }
    const CivicType type{byte_at(bytes, at)};
    try {
      if (type == CivicType::kCountry) throw InputError("CAtype 255 is reserved");
      collector.add(type, bytes.substr(at + 2, byte_at(bytes, at + 1)));
    } catch (const InputError& error) {
      throw InputError("byte {}: {}", at + 1, error.what());
    }
  }
  return {what, collector.address()};
}

}  // namespace geoconf
