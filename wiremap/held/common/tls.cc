#include "held/common/tls.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>

#include <algorithm>
#include <array>
#include <vector>

#include "core/text/bytes.h"
#include "core/text/error.h"

namespace geoconf::held {
namespace {

auto reader_of(std::string_view text) {
  return std::unique_ptr<BIO, void (*)(BIO*)>(
      BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_vfree);
}

// OpenSSL would else ask on the terminal.
int no_passphrase(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*data*/) {
  return -1;
}

void require(bool holds, std::string_view message) {
  ERR_clear_error();
  if (!holds) throw InputError("{}", message);
}

// A key exchange on P-384 or P-521 takes several times as long as all the rest of a request, and a
// boot storm would then outlast the phones' patience. So a client that puts those first is asked
// for a quick group instead, but only one that both it and this system's OpenSSL settings allow.
struct QuickGroup {
  uint64_t code;  // In TLS.
  int id;         // In OpenSSL.
  bool is_allowed = false;
};

std::array<QuickGroup, 2> quick_groups{{{29, NID_X25519}, {23, NID_X9_62_prime256v1}}};

// OpenSSL shows its settings only as the groups that it shares with a client.
int learn_allowed_groups(SSL* tls, void* /*data*/) {
  for (int i = 0; i < SSL_get_shared_group(tls, -1); ++i) {
    for (QuickGroup& group : quick_groups) {
      group.is_allowed |= SSL_get_shared_group(tls, i) == group.id;
    }
  }
  return 1;
}

int prefer_quick_group(SSL* tls, int* /*alert*/, void* /*data*/) {
  constexpr uint64_t kP384 = 24;
  constexpr uint64_t kP521 = 25;
  const unsigned char* data = nullptr;
  size_t size = 0;
  SSL_client_hello_get0_ext(tls, TLSEXT_TYPE_supported_groups, &data, &size);
  const ByteView list(reinterpret_cast<const char*>(data), size);
  std::vector<uint64_t> offered;
  for (size_t at = 2; at + 2 <= size; at += 2) {
    offered.push_back(read_big_endian(list.substr(at, 2)));
  }
  // A second hello answers a request that has already named its group.
  const bool is_first =
      SSL_get_current_cipher(tls) == nullptr && SSL_get_pending_cipher(tls) == nullptr;
  if (!is_first || offered.empty() || (offered.front() != kP384 && offered.front() != kP521)) {
    return SSL_CLIENT_HELLO_SUCCESS;
  }
  for (QuickGroup& group : quick_groups) {
    if (!group.is_allowed || std::ranges::count(offered, group.code) == 0) continue;
    SSL_set1_groups(tls, &group.id, 1);
    break;
  }
  return SSL_CLIENT_HELLO_SUCCESS;
}

}  // namespace

TlsContext make_tls_context(std::string_view certificates, std::string_view key) {
  TlsContext context(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  require(context != nullptr, "OpenSSL does not start");
  SSL_CTX* tls = context.get();
  SSL_CTX_set_min_proto_version(tls, TLS1_2_VERSION);
  // A phone asks once in hours, so a session is not worth its memory.
  SSL_CTX_set_options(tls, SSL_OP_NO_RENEGOTIATION | SSL_OP_NO_TICKET | SSL_OP_NO_COMPRESSION);
  SSL_CTX_set_session_cache_mode(tls, SSL_SESS_CACHE_OFF);
  SSL_CTX_set_num_tickets(tls, 0);
  SSL_CTX_set_client_hello_cb(tls, prefer_quick_group, nullptr);
  SSL_CTX_set_cert_cb(tls, learn_allowed_groups, nullptr);

  const auto chain = reader_of(certificates);
  const auto next = [&] {
    return std::unique_ptr<X509, void (*)(X509*)>(
        PEM_read_bio_X509(chain.get(), nullptr, no_passphrase, nullptr), X509_free);
  };
  const auto own = next();
  require(own != nullptr, "the certificate is not in PEM form");
  require(SSL_CTX_use_certificate(tls, own.get()) == 1, "the certificate is too weak for OpenSSL");
  while (const auto issuer = next()) {
    require(SSL_CTX_add1_chain_cert(tls, issuer.get()) == 1, "an issuer's certificate is too weak");
  }
  const std::unique_ptr<EVP_PKEY, void (*)(EVP_PKEY*)> secret(
      PEM_read_bio_PrivateKey(reader_of(key).get(), nullptr, no_passphrase, nullptr),
      EVP_PKEY_free);
  require(secret != nullptr, "the key is not in PEM form, or has a passphrase");
  require(SSL_CTX_use_PrivateKey(tls, secret.get()) == 1 && SSL_CTX_check_private_key(tls) == 1,
          "the key does not belong to the certificate");
  return context;
}

}  // namespace geoconf::held
