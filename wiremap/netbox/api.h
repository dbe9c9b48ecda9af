// NetBox's REST API. Every request goes to the host that the user named, and to no other.
#pragma once

#include "client/http.h"
#include "netbox/page.h"

namespace geoconf::netbox {

class Api {
 public:
  struct Options {
    std::string url{};
    std::string token{};
    std::string ca_file{};
    std::chrono::milliseconds patience{60'000};  ///< For each request.
    std::function<void(const std::string&)> progress{};
  };

  /// All of these throw InputError, whose text never holds the token.
  explicit Api(Options options);

  /// All pages of a list under /api/dcim/.
  void read(std::string_view list, const ObjectSink& take);
  /// Differs once an object of the list is added, changed or deleted.
  std::string state_of(std::string_view list);

 private:
  std::string get(std::string_view list, const std::string& query);
  std::string refusal(const HttpResponse& response) const;

  Options options_;
  HttpClient client_;
};

}  // namespace geoconf::netbox
