package batsnet.internal.cli.command;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;

/**
 * Tells SIGHUP from SIGTERM, which the JVM treats alike. SIGHUP does not ask a service to stay
 * down, so the process must not exit with the status of success.
 */
final class Hangup {
  /** What a shell reports of any program that this signal has ended. */
  static final int STATUS = 129;

  private static volatile boolean received;

  private Hangup() {}

  /** From now on the signal is noted before it starts the shutdown. Under nohup, none comes. */
  static void watch() {
    InvocationHandler onSignal =
        (proxy, method, arguments) -> {
          received = true;
          System.exit(STATUS);
          return null;
        };
    try {
      // Use reflection, since the compiler's warning about sun.misc.Signal cannot be turned off.
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance("HUP"),
              Proxy.newProxyInstance(
                  Hangup.class.getClassLoader(), new Class<?>[] {handler}, onSignal));
    } catch (ReflectiveOperationException noSuchSignal) {
      // Windows has no SIGHUP, and a JVM that runs with -Xrs leaves it to the system.
    }
  }

  static boolean wasReceived() {
    return received;
  }
}
