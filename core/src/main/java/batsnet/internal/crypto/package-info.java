/**
 * ChaCha20 and Poly1305, from the host's OpenSSL where it has one and else from Bouncy Castle. This
 * package only calls those libraries.
 */
package batsnet.internal.crypto;
