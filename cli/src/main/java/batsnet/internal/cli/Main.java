package batsnet.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import batsnet.internal.cli.command.DoctorCommand;
import batsnet.internal.cli.command.KeygenCommand;
import batsnet.internal.cli.command.MapCommand;
import batsnet.internal.cli.command.PlanCommand;
import batsnet.internal.cli.command.ReceiveCommand;
import batsnet.internal.cli.command.RelayCommand;
import batsnet.internal.cli.command.SendCommand;
import batsnet.internal.cli.command.SetCommand;
import batsnet.internal.cli.command.Signals;
import batsnet.internal.cli.command.SimulateCommand;
import batsnet.internal.cli.command.StatusCommand;
import batsnet.internal.cli.command.TestbedCommand;
import batsnet.internal.cli.output.MutedLog;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.security.Security;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/** The entry point, and the list of subcommands. */
public final class Main {
  /** In the order that the help shows them. */
  public static final List<Class<?>> COMMANDS =
      List.of(
          TestbedCommand.class,
          SendCommand.class,
          RelayCommand.class,
          ReceiveCommand.class,
          MapCommand.class,
          StatusCommand.class,
          SetCommand.class,
          KeygenCommand.class,
          DoctorCommand.class,
          PlanCommand.class,
          SimulateCommand.class);

  private static final List<String> NODE_COMMANDS = List.of("send", "relay", "receive");

  private Main() {}

  /** Runs one command and exits with its status. */
  public static void main(String[] args) {
    prepareJvm();
    if (args.length > 0 && NODE_COMMANDS.contains(args[0])) {
      Preloader.begin();
    }
    Signals.exit(dispatcher(System.getenv()).run(Arguments.repair(args)));
  }

  static Dispatcher dispatcher(Map<String, String> environment) {
    return new Dispatcher(
        COMMANDS, writer(FileDescriptor.out), writer(FileDescriptor.err), environment);
  }

  static void prepareJvm() {
    // Otherwise picocli spends part of each start looking for Groovy, java.sql and java.time.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.*");
    // Without a machine ID, Netty searches the interfaces for one, and warns on a host that has
    // none yet.
    System.setProperty("io.netty.machineId", "00:00:00:00:00:00");
    // Our sockets bring their own allocator, and nothing records Netty's events.
    System.setProperty("io.netty.allocator.type", "unpooled");
    System.setProperty("io.netty.jfr.enabled", "false");
    // Cache DNS answers only briefly, so that a peer that moves or appears late is found within
    // seconds.
    System.setProperty("sun.net.inetaddr.ttl", "5");
    Security.setProperty("networkaddress.cache.negative.ttl", "1");
    // Java's own logging, which Bouncy Castle starts, fails in a folder that the locale cannot
    // name.
    if (System.getProperty("user.dir").indexOf(Arguments.UNDECODABLE) >= 0) {
      System.setProperty("user.dir", "/proc/self/cwd");
    }
    // Logs name files, and under LANG=C the JVM would write question marks.
    var log = MutedLog.withoutWarmUp(new FileOutputStream(FileDescriptor.err));
    System.setErr(new PrintStream(log, true, UTF_8));
    // SLF4J prints warnings of its own if one thread logs while another is still starting it.
    LoggerFactory.getILoggerFactory();
  }

  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(new FileOutputStream(descriptor), true, UTF_8);
  }
}
