#include "codec/civic_xml.h"

#include "text/text.h"

namespace geoconf {
namespace {

constexpr std::string_view kUndetermined = "und";

struct LanguageTag {
  std::string language;
  std::string script;
};

// RFC 5139, 3.5.1: the script is a subtag of xml:lang.
LanguageTag split_tag(std::string_view tag) {
  LanguageTag parts;
  for (const auto subtag : words(tag, "-")) {
    const bool is_script = !parts.language.empty() && parts.script.empty() && subtag.size() == 4 &&
                           is_letter(subtag[0]);
    if (is_script) parts.script = subtag;
    if (!is_script) parts.language.append(parts.language.empty() ? "" : "-").append(subtag);
  }
  if (parts.language == kUndetermined) parts.language.clear();
  return parts;
}

std::string join_tag(std::string_view language, std::string_view script) {
  if (script.empty()) return std::string(language);
  const size_t cut = std::min(language.find('-'), language.size());
  return fmt::format("{}-{}{}", language.empty() ? kUndetermined : language.substr(0, cut), script,
                     language.substr(cut));
}

const CivicName* find_element(CivicType type) {
  const auto names = civic_names();
  const auto found = std::find_if(names.begin(), names.end(),
                                  [&](const CivicName& name) { return name.type == type; });
  return found == names.end() ? nullptr : &*found;
}

// An extension has a namespace of its own (RFC 6848), and is passed over.
void refuse_misspelling(const XmlDocument& document, XmlNode field) {
  const auto prefix = [](XmlNode node) {
    const std::string_view name = node.name();
    return name.substr(0, name.size() - local_name(node).size());
  };
  if (prefix(field) != prefix(field.parent()) || field.attribute("xmlns")) return;
  std::vector<std::string> known;
  for (const auto& name : civic_names()) {
    if (!name.element.empty()) known.emplace_back(name.element);
  }
  throw document.error(field, fmt::format("unknown civic element {}{}", quote(local_name(field)),
                                          suggest(local_name(field), known)));
}

}  // namespace

CivicAddress read_civic_xml(const XmlDocument& document, const std::vector<XmlNode>& elements) {
  CivicAddress address;
  for (const XmlNode element : elements) {
    const LanguageTag tag = split_tag(element.attribute("xml:lang").value());
    const bool is_main = element == elements.front();
    const std::string translation = is_main ? "" : tag.language;
    if (!is_main && tag.language.empty()) {
      throw document.error(element, "a second civic address needs an xml:lang");
    }
    document.at(element, [&] {
      if (is_main && !tag.language.empty()) address.set(CivicType::kLanguage, tag.language);
      if (!tag.script.empty()) address.set(CivicType::kScript, tag.script, translation);
    });
    for (const XmlNode field : children_of(element)) {
      const auto names = civic_names();
      const auto known = std::find_if(names.begin(), names.end(), [&](const auto& name) {
        return name.element == local_name(field);
      });
      const auto value = token_of(field);
      if (known == names.end()) refuse_misspelling(document, field);
      // A translation repeats what it does not translate.
      if (known == names.end() || value.empty() ||
          (!is_main && (known->type == CivicType::kCountry || address.get(known->type) == value))) {
        continue;
      }
      document.at(field, [&] { address.set(known->type, value, translation); });
    }
  }
  return address;
}

void add_civic_xml(XmlNode parent, const CivicAddress& address, Losses& losses) {
  for (const auto& field : address.fields()) {
    if (find_element(field.type) == nullptr) {
      losses.push_back("the civic field " + name_of(field.type));
    }
  }
  for (const auto translation : address.renditions()) {
    const XmlNode element = add_element(parent, "ca:civicAddress");
    set_attribute(element, "xmlns:ca", "urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr");
    const auto tag = join_tag(translation.empty() ? address.get(CivicType::kLanguage) : translation,
                              address.get(CivicType::kScript, translation));
    if (!tag.empty()) set_attribute(element, "xml:lang", tag);
    for (const auto& [type, plain, name] : civic_names()) {
      auto value = address.get(type, translation);
      if (value.empty()) value = address.get(type);
      if (!name.empty() && !value.empty()) {
        add_element(element, fmt::format("ca:{}", name), std::string(value));
      }
    }
  }
}

}  // namespace geoconf
