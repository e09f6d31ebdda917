package batsnet.internal.wire;

import batsnet.internal.text.KeyFile;

/** The key that all nodes share. It authenticates packets, and opens no content. */
public final class HopKey {
  final byte[] key;

  HopKey(byte[] secret) {
    key = secret.clone();
  }

  /** The hop key in a relay's key file, or the one that follows from an endpoint's. */
  public static HopKey of(KeyFile file) {
    return switch (file.kind()) {
      case RELAY -> new HopKey(file.secret());
      case ENDPOINT -> EndpointKey.of(file.secret()).hopKey();
    };
  }
}
