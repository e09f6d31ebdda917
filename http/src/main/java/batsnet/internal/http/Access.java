package batsnet.internal.http;

import java.net.InetSocketAddress;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Who may make changes. Whoever reaches the server may read. */
public enum Access {
  /** Every program on this machine. */
  OPEN,
  /** Whoever sends the token. */
  TOKEN,
  /** No one, since other machines can reach the server and it has no token. */
  READ_ONLY;

  /** The access to a server that listens on {@code address}. */
  public static Access of(InetSocketAddress address, @Nullable String token) {
    if (token != null) {
      return TOKEN;
    }
    return address.getAddress().isLoopbackAddress() ? OPEN : READ_ONLY;
  }

  /** The name that JSON uses. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
