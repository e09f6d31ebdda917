package batsnet.internal.wire;

import batsnet.internal.text.KeyFile;
import org.bouncycastle.crypto.params.KeyParameter;

/** The key that all three nodes share. It authenticates packets, and opens no content. */
public final class HopKey {
  final KeyParameter key;

  HopKey(byte[] secret) {
    key = new KeyParameter(secret);
  }

  /** The hop key in a relay's key file, or the one that follows from an endpoint's. */
  public static HopKey of(KeyFile file) {
    return switch (file.kind()) {
      case RELAY -> new HopKey(file.secret());
      case ENDPOINT -> EndpointKey.of(file.secret()).hopKey();
    };
  }
}
