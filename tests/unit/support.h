#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

#include "core/load/load.h"

namespace geoconf {

using testing::HasSubstr;
using testing::Not;

inline Point at(double latitude, double longitude) {
  return {Latitude{latitude}, Longitude{longitude}};
}

inline Bytes hex(std::string_view digits) {
  return parse_pasted_hex(digits);
}

/// The example of draft-thomson-geopriv-3825bis-03, 3.1.
inline Location opera() {
  return {
      Polygon({at(-33.856625, 151.215906), at(-33.856299, 151.215343), at(-33.856326, 151.214731),
               at(-33.857533, 151.214495), at(-33.857720, 151.214613), at(-33.857369, 151.215375)}),
      Altitude::meters(Range{0, 67.4})};
}

/// The message of the InputError that `step` throws, or "no error".
template <typename Step>
std::string error_of(Step step) {
  try {
    step();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

inline std::string messages_of(const Diagnostics& diagnostics) {
  std::string text;
  for (const auto& diagnostic : diagnostics.sorted()) text += diagnostics.format(diagnostic) + "\n";
  return text;
}

/// Runs each test in an empty folder of its own.
class FileTest : public testing::Test {
 protected:
  void SetUp() override {
    std::string folder = std::filesystem::temp_directory_path() / "geoconf-XXXXXX";
    ASSERT_NE(mkdtemp(folder.data()), nullptr);
    std::filesystem::current_path(folder);
  }

  void TearDown() override {
    const auto folder = std::filesystem::current_path();
    std::filesystem::current_path(start_);
    std::filesystem::remove_all(folder);
  }

  static void write(const std::filesystem::path& path, std::string_view text) {
    if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path());
    std::ofstream(path, std::ios::binary) << text;
  }

  /// Line 1 of w.yaml is the version, so `yaml` begins on line 2.
  static LoadedWiremap load(const std::string& yaml) {
    write("w.yaml", "version: 1\n" + yaml);
    return load_wiremap("w.yaml");
  }

  static CheckedWiremap good(const std::string& yaml) {
    auto loaded = load(yaml);
    if (!loaded.wiremap) throw std::runtime_error(messages_of(loaded.diagnostics));
    return std::move(*loaded.wiremap);
  }

  static std::string errors(const std::string& yaml) {
    const auto loaded = load(yaml);
    return loaded.wiremap ? "no error" : messages_of(loaded.diagnostics);
  }

 private:
  std::filesystem::path start_ = std::filesystem::current_path();
};

}  // namespace geoconf
