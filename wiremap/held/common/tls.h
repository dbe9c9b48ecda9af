#pragma once

#include <memory>
#include <string_view>

struct ssl_ctx_st;

namespace geoconf::held {

using TlsContext = std::unique_ptr<ssl_ctx_st, void (*)(ssl_ctx_st*)>;

/// A server's context, from a chain and a key in PEM. Throws InputError.
TlsContext make_tls_context(std::string_view certificates, std::string_view key);

}  // namespace geoconf::held
