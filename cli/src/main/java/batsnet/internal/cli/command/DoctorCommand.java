package batsnet.internal.cli.command;

import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.Summary;
import batsnet.internal.crypto.ChaChaPoly;
import batsnet.internal.doctor.CodingSpeed;
import batsnet.internal.doctor.Finding;
import batsnet.internal.doctor.Linux;
import batsnet.internal.doctor.Platform;
import batsnet.internal.doctor.WifiInterface;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Kernels;
import batsnet.internal.text.Units;
import batsnet.internal.udp.Sockets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(
    name = "doctor",
    description = {
      "Check this host and its radios, and measure its speed.",
      "Changes nothing, and says how to cure what it finds. Warnings leave the exit status 0."
    },
    footer = {"", "Example:", "  batsnet doctor"})
public final class DoctorCommand implements Callable<Integer> {
  private static final Duration EFFORT = Duration.ofSeconds(1);

  @Mixin private Output output;

  record Result(
      String kernel,
      String transport,
      long recodeBitsPerSecond,
      long decodeBitsPerSecond,
      List<Finding> findings) {}

  @Override
  public Integer call() {
    Kernel kernel = Kernels.best();
    var linux = new Linux(Path.of("/"));
    String system = System.getProperty("os.name") + " " + System.getProperty("os.arch");
    var platform =
        new Platform(system, kernel.name(), Sockets.transport(), ChaChaPoly.best().name());
    List<Finding> findings = new ArrayList<>(platform.findings(linux));
    findings.addAll(WifiInterface.findings(linux));

    var speed = new CodingSpeed(kernel, System::nanoTime);
    var result =
        new Result(
            platform.kernel(),
            platform.transport(),
            speed.recode(EFFORT),
            speed.decode(EFFORT),
            findings);
    output.print(result, summary(result));
    return ExitCode.OK;
  }

  private static String summary(Result result) {
    var checks = new Summary();
    for (Finding finding : result.findings()) {
      String cure = finding.cure() == null ? "" : "\n" + finding.cure();
      checks.add("%-4s  %s".formatted(finding.verdict(), finding.check()), finding.found() + cure);
    }
    Summary speeds =
        new Summary()
            .add("  recode", Units.speed(result.recodeBitsPerSecond()))
            .add("  decode", Units.speed(result.decodeBitsPerSecond()));
    return checks + "\nCoding on one core, without sockets and cryptography:\n" + speeds;
  }
}
