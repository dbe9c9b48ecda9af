#include "files/load.h"

#include <glob.h>
#include <openssl/evp.h>

#include <algorithm>
#include <memory>
#include <set>
#include <span>

#include "files/input.h"
#include "files/yaml_reader.h"
#include "text/text.h"

namespace geoconf {
namespace {

namespace fs = std::filesystem;

constexpr size_t kDeepestInclude = 16;
constexpr size_t kMostFiles = 20'000;

class Sha256 {
 public:
  Sha256() { EVP_DigestInit_ex(context_.get(), EVP_sha256(), nullptr); }
  void add(ByteView bytes) { EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()); }
  std::string finish() {
    Bytes digest(32, '\0');
    EVP_DigestFinal_ex(context_.get(), reinterpret_cast<unsigned char*>(digest.data()), nullptr);
    return lower(to_hex(digest));
  }

 private:
  std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> context_{EVP_MD_CTX_new(), EVP_MD_CTX_free};
};

bool has_wildcard(std::string_view pattern) {
  return pattern.find_first_of("*?[") != std::string_view::npos;
}

std::vector<fs::path> expand(const fs::path& folder, const std::string& pattern) {
  if (!has_wildcard(pattern)) return {folder / pattern};
  std::string literal_folder = folder.string();
  for (const std::string_view escaped : {"\\\\", "\\*", "\\?", "\\["}) {
    literal_folder = replace_all(literal_folder, escaped.substr(1), escaped);
  }
  glob_t found{};
  const std::unique_ptr<glob_t, void (*)(glob_t*)> cleanup(&found, globfree);
  // Without GLOB_ERR, the files of an unreadable folder would be missed in silence.
  const int status =
      glob((fs::path(literal_folder) / pattern).c_str(), GLOB_ERR | GLOB_NOSORT, nullptr, &found);
  if (status != 0 && status != GLOB_NOMATCH) {
    throw InputError("cannot list the folder of include {}; is it there, and readable?",
                     quote(pattern));
  }
  const std::span names(found.gl_pathv, found.gl_pathc);
  std::vector<fs::path> paths(names.begin(), names.end());
  std::sort(paths.begin(), paths.end());
  return paths;
}

fs::path identity_of(const fs::path& path) {
  std::error_code ignored;  // A file that cannot be resolved fails when it is read.
  const auto resolved = fs::weakly_canonical(path, ignored);
  return resolved.empty() ? path : resolved;
}

class Loader {
 public:
  Loader(Wiremap& model, Diagnostics& diagnostics) : model_(model), diagnostics_(diagnostics) {}

  std::optional<std::string> load(const fs::path& path) && {
    read(path, std::nullopt);
    return whole_ ? std::optional(digest_.finish()) : std::nullopt;
  }

 private:
  void read(const fs::path& path, std::optional<Source> included_at) {
    const FileId file = diagnostics_.add_file(path.string());
    Bytes bytes;
    try {
      bytes = read_regular_file(path);
      total_bytes_ += bytes.size();
      if (total_bytes_ > kLargestFile) throw InputError("the files are past the limit of 256 MiB");
    } catch (const InputError& error) {
      diagnostics_.error(included_at.value_or(Source{file}), "{}{}",
                         included_at ? escape(path.string()) + ": " : "", error.what());
      whole_ = false;
      return;
    }
    digest_.add(bytes);
    YamlFileHeader header;
    const bool parsed = attempt_file(diagnostics_, file, [&] {
      const auto text = to_utf8(std::move(bytes));
      header = read_yaml(text, file, model_, diagnostics_);
    });
    whole_ = whole_ && parsed;
    if (parsed && !included_at && !header.keys.contains("version")) {
      diagnostics_.error({file, 1, 1}, "the key version is missing; begin with version: 1");
    }
    open_.push_back(identity_of(path));
    done_.insert(open_.back());
    for (const auto& pattern : header.includes) {
      const bool found =
          diagnostics_.attempt(pattern.source, [&] { include(path.parent_path(), pattern); });
      whole_ = whole_ && found;
    }
    open_.pop_back();
  }

  void include(const fs::path& folder, const Name& pattern) {
    const auto paths = expand(folder, pattern.text);
    if (paths.empty()) {
      diagnostics_.warning(pattern.source, "include {} matches no file", quote(pattern.text));
    }
    for (const auto& path : paths) {
      const auto identity = identity_of(path);
      if (identity == open_.back() && has_wildcard(pattern.text)) continue;
      if (std::find(open_.begin(), open_.end(), identity) != open_.end()) {
        diagnostics_.error(pattern.source, "a cycle of includes leads back to {}; remove one",
                           escape(path.string()));
      } else if (open_.size() > kDeepestInclude || diagnostics_.files().size() >= kMostFiles) {
        throw InputError("includes are past the limit of {} levels or {} files", kDeepestInclude,
                         kMostFiles);
      } else if (!done_.contains(identity) && total_bytes_ <= kLargestFile) {
        read(path, pattern.source);
      }
    }
  }

  Wiremap& model_;
  Diagnostics& diagnostics_;
  Sha256 digest_;
  std::vector<fs::path> open_;
  std::set<fs::path> done_;
  size_t total_bytes_ = 0;
  bool whole_ = true;
};

}  // namespace

std::optional<std::string> read_wiremap(const fs::path& path, Wiremap& model,
                                        Diagnostics& diagnostics) {
  return Loader(model, diagnostics).load(path);
}

LoadedWiremap load_wiremap(const fs::path& path) {
  LoadedWiremap loaded;
  Wiremap model;
  // After a syntax error, every name defined further down would be reported as unknown.
  if (const auto digest = read_wiremap(path, model, loaded.diagnostics)) {
    loaded.wiremap = CheckedWiremap::compile(std::move(model), loaded.diagnostics);
    loaded.digest = *digest;
  }
  return loaded;
}

LoadedWiremap parse_wiremap(std::string name, std::string_view yaml) {
  LoadedWiremap loaded;
  Diagnostics& diagnostics = loaded.diagnostics;
  const FileId file = diagnostics.add_file(std::move(name));
  Wiremap model;
  if (attempt_file(diagnostics, file,
                   [&] { read_yaml(to_utf8(Bytes(yaml)), file, model, diagnostics); })) {
    loaded.wiremap = CheckedWiremap::compile(std::move(model), diagnostics);
  }
  return loaded;
}

}  // namespace geoconf
