package batsnet.internal.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import batsnet.internal.cli.command.SimulateCommand;
import batsnet.internal.cli.command.TestbedCommand;
import batsnet.internal.sink.UdpReceiverBuilder;
import batsnet.internal.source.UdpSenderBuilder;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String[] CORE_PACKAGES = {
    "batsnet.core..",
    "batsnet.internal.[jni|gf|crypto|code|plan|link|emulation|text|wire|listing].."
  };

  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("batsnet");

  private static final JavaClasses CORE =
      ALL.that(JavaClass.Predicates.resideInAnyPackage(CORE_PACKAGES));

  @Test
  void dependenciesPointOnlyTowardTheCore() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .withOptionalLayers(true)
        .ensureAllClassesAreContainedInArchitecture()
        .layer("core")
        .definedBy(CORE_PACKAGES)
        .layer("transport")
        .definedBy("batsnet.internal.[transport|congestion|hop|map|route|pathcheck|udp]..")
        .layer("http")
        .definedBy("batsnet.internal.http..")
        .layer("tunnel")
        .definedBy("batsnet.tunnel..", "batsnet.internal.tunnel..")
        .layer("relay")
        .definedBy("batsnet.relay..", "batsnet.internal.relay..")
        .layer("source")
        .definedBy("batsnet.source..", "batsnet.internal.source..")
        .layer("sink")
        .definedBy("batsnet.sink..", "batsnet.internal.sink..")
        .layer("testbed")
        .definedBy("batsnet.internal.testbed..")
        .layer("warm-up")
        .definedBy("batsnet.internal.warmup..")
        .layer("cli")
        .definedBy("batsnet.internal.[cli|doctor|plot]..")
        .whereLayer("transport")
        .mayOnlyBeAccessedByLayers("tunnel", "relay", "source", "sink", "testbed", "warm-up", "cli")
        .whereLayer("tunnel")
        .mayOnlyBeAccessedByLayers("relay", "source", "sink", "testbed", "warm-up", "cli")
        .whereLayer("http")
        .mayOnlyAccessLayers("core")
        .whereLayer("http")
        .mayOnlyBeAccessedByLayers("relay", "cli")
        .whereLayer("relay")
        .mayOnlyBeAccessedByLayers("testbed", "warm-up", "cli")
        .whereLayer("source")
        .mayOnlyBeAccessedByLayers("testbed", "warm-up", "cli")
        .whereLayer("sink")
        .mayOnlyBeAccessedByLayers("testbed", "warm-up", "cli")
        .whereLayer("testbed")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("warm-up")
        .mayOnlyAccessLayers("core", "transport", "tunnel", "relay", "source", "sink")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(ALL);
  }

  @Test
  void thePackagesOfTheCoreFormNoCycle() {
    slices().matching("batsnet.(**)").should().beFreeOfCycles().check(CORE);
  }

  @Test
  void thePackagesOfTheSourceFormNoCycle() {
    slices()
        .matching("batsnet.internal.(**)")
        .should()
        .beFreeOfCycles()
        .check(ALL.that(JavaClass.Predicates.resideInAPackage("batsnet.internal.source..")));
  }

  @Test
  void thePackagesOfTheTunnelFormNoCycle() {
    slices()
        .matching("batsnet.internal.(**)")
        .should()
        .beFreeOfCycles()
        .check(ALL.that(JavaClass.Predicates.resideInAPackage("batsnet.internal.tunnel..")));
  }

  @Test
  void thePackagesOfTheRelayFormNoCycle() {
    slices()
        .matching("batsnet.internal.(**)")
        .should()
        .beFreeOfCycles()
        .check(ALL.that(JavaClass.Predicates.resideInAPackage("batsnet.internal.relay..")));
  }

  @Test
  void aRelayKnowsNothingOfTheEndsOfATunnel() {
    noClasses()
        .that()
        .resideInAnyPackage("batsnet.internal.relay..", "batsnet.internal.tunnel.crossing")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("batsnet.internal.tunnel.[end|port]")
        .check(ALL);
  }

  /**
   * The two builders are exempt, since the public API starts files and tunnels from them alike. So
   * is the class that joins the two at one sink.
   */
  @Test
  void theEndsOfAFileTransferKnowNothingOfTunnels() {
    noClasses()
        .that()
        .resideInAPackage("batsnet.internal.[source|sink]..")
        .and()
        .doNotBelongToAnyOf(UdpSenderBuilder.class, UdpReceiverBuilder.class)
        .and()
        .doNotHaveSimpleName("SharedReceiver")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("batsnet.tunnel..", "batsnet.internal.tunnel..")
        .check(ALL);
  }

  @Test
  void onlyTheCommandsThatEmulateANetworkUseTheTestbed() {
    noClasses()
        .that()
        .resideInAnyPackage("batsnet.internal.cli", "batsnet.internal.cli.command")
        .and()
        .doNotBelongToAnyOf(SimulateCommand.class, TestbedCommand.class)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("batsnet.internal.testbed..")
        .check(ALL);
  }

  @Test
  void theTransportEmulatesNothing() {
    noClasses()
        .that()
        .resideInAPackage("batsnet.internal.[transport|congestion|hop|map|route|pathcheck|udp]..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("batsnet.internal.emulation..")
        .check(ALL);
  }

  @Test
  void theCoreOpensNoSockets() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .haveNameMatching("io\\.netty\\..*|java\\.(net|nio\\.channels)\\..*(Socket|Datagram).*")
        .check(CORE);
  }

  @Test
  void theCoreStartsNoThreads() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.lang\\.Thread|java\\.util\\..*(Timer|Executor|ForkJoin|Future).*")
        .orShould()
        .callMethodWhere(describe("is parallel", call -> call.getName().startsWith("parallel")))
        .check(CORE);
  }

  @Test
  void theCoreReadsNoClock() {
    Set<String> readings = Set.of("nanoTime", "currentTimeMillis", "now");
    noClasses()
        .should()
        .accessTargetWhere(
            describe(
                "reads the time",
                access ->
                    access.getTargetOwner().getPackageName().startsWith("java.")
                        && readings.contains(access.getName())))
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("java\\.time\\.(Clock|InstantSource)|java\\.util\\.(Date|Calendar)")
        .check(CORE);
  }
}
