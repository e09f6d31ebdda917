// The native methods of OpenSsl.java, which has checked every bound. They call the host's
// libcrypto, which is found at run time: neither building nor running batsnet depends on it.
#include <dlfcn.h>
#include <jni.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#define NATIVE(method) JNICALL Java_batsnet_internal_crypto_OpenSsl_##method
#define UNUSED __attribute__((unused))

enum { KEY_BYTES = 32, NONCE_BYTES = 12, TAG_BYTES = 16 };
enum result { DONE, WRONG_TAG, FAILED };

// The collector waits while an array is pinned, so a long one is worked through in pieces.
enum { PIECE_BYTES = 64 << 10 };

// From OpenSSL 3's headers. Its opaque types are all void here.
enum {
  OPENSSL_INIT_NO_ATEXIT = 0x80000,
  EVP_CTRL_AEAD_GET_TAG = 0x10,
  EVP_CTRL_AEAD_SET_TAG = 0x11
};

#define FUNCTIONS(F)                                                                    \
  F(int, OPENSSL_init_crypto, uint64_t, const void *)                                   \
  F(void *, OSSL_LIB_CTX_new, void)                                                     \
  F(void *, EVP_CIPHER_fetch, void *, const char *, const char *)                       \
  F(void *, EVP_CIPHER_CTX_new, void)                                                   \
  F(void, EVP_CIPHER_CTX_free, void *)                                                  \
  F(int, EVP_CIPHER_CTX_ctrl, void *, int, int, void *)                                 \
  F(int, EVP_CipherInit_ex2, void *, void *, const jbyte *, const jbyte *, int, void *) \
  F(int, EVP_CipherUpdate, void *, jbyte *, int *, const jbyte *, int)                  \
  F(int, EVP_CipherFinal_ex, void *, jbyte *, int *)                                    \
  F(void *, EVP_MAC_fetch, void *, const char *, const char *)                          \
  F(void *, EVP_MAC_CTX_new, void *)                                                    \
  F(void, EVP_MAC_CTX_free, void *)                                                     \
  F(int, EVP_MAC_init, void *, const jbyte *, size_t, void *)                           \
  F(int, EVP_MAC_update, void *, const jbyte *, size_t)                                 \
  F(int, EVP_MAC_final, void *, jbyte *, size_t *, size_t)

#define DECLARE(type, name, ...) static type (*name)(__VA_ARGS__);
FUNCTIONS(DECLARE)

static void *chacha20, *poly1305, *chacha20_poly1305;

// Making these costs more than a packet does, so each thread keeps a set until it ends.
struct contexts {
  void *stream;
  void *mac;
  void *aead;
};

static pthread_key_t own_contexts;

static void free_contexts(void *contexts) {
  struct contexts *own = contexts;
  EVP_CIPHER_CTX_free(own->stream);
  EVP_MAC_CTX_free(own->mac);
  EVP_CIPHER_CTX_free(own->aead);
  free(own);
}

static struct contexts *thread_contexts(void) {
  struct contexts *own = pthread_getspecific(own_contexts);
  if (own != NULL || (own = malloc(sizeof *own)) == NULL) {
    return own;
  }
  *own = (struct contexts){EVP_CIPHER_CTX_new(), EVP_MAC_CTX_new(poly1305), EVP_CIPHER_CTX_new()};
  if (own->stream && own->mac && own->aead &&
      EVP_CipherInit_ex2(own->stream, chacha20, NULL, NULL, true, NULL) &&
      EVP_CipherInit_ex2(own->aead, chacha20_poly1305, NULL, NULL, true, NULL) &&
      pthread_setspecific(own_contexts, own) == 0) {
    return own;
  }
  free_contexts(own);
  return NULL;
}

JNIEXPORT jboolean NATIVE(load)(UNUSED JNIEnv *env, UNUSED jclass type) {
  void *library = dlopen("libcrypto.so.3", RTLD_LAZY);
  bool found = library != NULL;
#define FIND(type, name, ...) found = found && (*(void **)&name = dlsym(library, #name)) != NULL;
  FUNCTIONS(FIND)
  // A node's threads are still at work when the process exits, so nothing may be freed then.
  // A library context of our own leaves the default one to a program that embeds batsnet.
  void *context =
      found && OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, NULL) ? OSSL_LIB_CTX_new() : NULL;
  return context && (chacha20 = EVP_CIPHER_fetch(context, "ChaCha20", NULL)) &&
         (poly1305 = EVP_MAC_fetch(context, "POLY1305", NULL)) &&
         (chacha20_poly1305 = EVP_CIPHER_fetch(context, "ChaCha20-Poly1305", NULL)) &&
         pthread_key_create(&own_contexts, free_contexts) == 0;
}

JNIEXPORT jint NATIVE(poly1305)(JNIEnv *env, UNUSED jclass type, jbyteArray key_array,
                                jbyteArray nonce_array, jbyteArray message_array, jint length,
                                jbyteArray out, jint out_offset) {
  static const jbyte zeros[KEY_BYTES];
  jbyte key[KEY_BYTES], one_time_key[KEY_BYTES], tag[TAG_BYTES];
  jbyte counter_and_nonce[4 + NONCE_BYTES] = {0};
  (*env)->GetByteArrayRegion(env, key_array, 0, KEY_BYTES, key);
  (*env)->GetByteArrayRegion(env, nonce_array, 0, NONCE_BYTES, counter_and_nonce + 4);

  struct contexts *own = thread_contexts();
  int written;
  if (own == NULL || !EVP_CipherInit_ex2(own->stream, NULL, key, counter_and_nonce, true, NULL) ||
      !EVP_CipherUpdate(own->stream, one_time_key, &written, zeros, KEY_BYTES) ||
      !EVP_MAC_init(own->mac, one_time_key, KEY_BYTES, NULL)) {
    return FAILED;
  }
  jbyte *message = (*env)->GetPrimitiveArrayCritical(env, message_array, NULL);
  if (message == NULL) {
    return FAILED;
  }
  bool absorbed = EVP_MAC_update(own->mac, message, length);
  (*env)->ReleasePrimitiveArrayCritical(env, message_array, message, JNI_ABORT);
  size_t tag_bytes;
  if (!absorbed || !EVP_MAC_final(own->mac, tag, &tag_bytes, TAG_BYTES)) {
    return FAILED;
  }
  (*env)->SetByteArrayRegion(env, out, out_offset, TAG_BYTES, tag);
  return DONE;
}

static bool crypt_in_place(JNIEnv *env, void *aead, jbyteArray array, jint start, jint end) {
  bool done = true;
  while (done && start < end) {
    int piece = end - start < PIECE_BYTES ? end - start : PIECE_BYTES;
    jbyte *bytes = (*env)->GetPrimitiveArrayCritical(env, array, NULL);
    if (bytes == NULL) {
      return false;
    }
    int written;
    done = EVP_CipherUpdate(aead, bytes + start, &written, bytes + start, piece);
    (*env)->ReleasePrimitiveArrayCritical(env, array, bytes, 0);
    start += piece;
  }
  return done;
}

JNIEXPORT jint NATIVE(crypt)(JNIEnv *env, UNUSED jclass type, jboolean encrypt,
                             jbyteArray key_array, jbyteArray nonce_array, jbyteArray bytes,
                             jint offset, jint length) {
  jbyte key[KEY_BYTES], nonce[NONCE_BYTES], tag[TAG_BYTES];
  (*env)->GetByteArrayRegion(env, key_array, 0, KEY_BYTES, key);
  (*env)->GetByteArrayRegion(env, nonce_array, 0, NONCE_BYTES, nonce);

  struct contexts *own = thread_contexts();
  jint end = offset + length;
  if (own == NULL || !EVP_CipherInit_ex2(own->aead, NULL, key, nonce, encrypt, NULL) ||
      !crypt_in_place(env, own->aead, bytes, offset, end)) {
    return FAILED;
  }
  int written;
  if (!encrypt) {
    (*env)->GetByteArrayRegion(env, bytes, end, TAG_BYTES, tag);
    if (EVP_CIPHER_CTX_ctrl(own->aead, EVP_CTRL_AEAD_SET_TAG, TAG_BYTES, tag) <= 0) {
      return FAILED;
    }
    return EVP_CipherFinal_ex(own->aead, tag, &written) > 0 ? DONE : WRONG_TAG;
  }
  if (!EVP_CipherFinal_ex(own->aead, tag, &written) ||
      EVP_CIPHER_CTX_ctrl(own->aead, EVP_CTRL_AEAD_GET_TAG, TAG_BYTES, tag) <= 0) {
    return FAILED;
  }
  (*env)->SetByteArrayRegion(env, bytes, end, TAG_BYTES, tag);
  return DONE;
}
