package batsnet.internal.cli.command;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.OK;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.cli.Main;
import batsnet.internal.cli.Run;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.web.Dashboard;
import batsnet.internal.cli.web.RelayDetails;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.http.HttpServer;
import batsnet.internal.http.Resource;
import batsnet.internal.http.Response;
import batsnet.internal.relay.MonitoredRelay;
import batsnet.internal.source.input.GeneratedInput;
import batsnet.internal.testbed.CopyStore;
import batsnet.internal.testbed.Scenario;
import batsnet.internal.testbed.Testbed;
import batsnet.relay.Policy;
import batsnet.relay.Relay;
import batsnet.relay.RelaySettings;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class StatusAndSetTest {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);
  private static final RelaySettings INITIAL = RelaySettings.atRate(10_000_000);

  private DatagramSocket sink;
  private MonitoredRelay relay;
  private Dashboard dashboard;

  @BeforeEach
  void start() throws IOException {
    sink = new DatagramSocket(ANY_PORT);
    var to = (InetSocketAddress) sink.getLocalSocketAddress();
    relay = (MonitoredRelay) Relay.builder().listen(ANY_PORT).to(to).insecure().start(INITIAL);
    dashboard = Dashboard.start(ANY_PORT, null, relay, new RelayDetails(relay, null));
  }

  @AfterEach
  void stop() {
    dashboard.close();
    relay.close();
    sink.close();
  }

  @Test
  void statusShowsAnIdleRelayToPeopleAndToScripts() {
    assertThat(run("status").result())
        .contains("idle", "policy=eager objective=time rate=10mbit", "Loss rd")
        .contains(":" + relay.localAddress().getPort(), ":" + sink.getLocalPort())
        .contains("not measured yet")
        .doesNotContain("NaN", "%", "capacity");
    assertThat(run("status", "--json").result())
        .hasLineCount(1)
        .contains("\"policy\":\"eager\"", "\"pinned_t_avg\":null", "\"wrong_key\":0");
  }

  @Test
  void aPlanThatIsNotInUseIsNotShown() {
    run("set", "policy=forward", "t-avg=12").result();
    assertThat(run("status").result()).contains("uses no t-vector").doesNotContain("t_avg", "Hop");
  }

  @Test
  void setPinsAndReleases() {
    assertThat(run("set", "policy=paper", "rate=1.5mbit", "loss-rd=30%", "t_avg=12").result())
        .isEqualToIgnoringNewLines("policy=paper objective=time rate=1.5mbit loss-rd=30% t-avg=12");
    run("set", "t-avg=auto").result();
    assertThat(relay.status().settings())
        .isEqualTo(
            RelaySettings.atRate(1_500_000).withPolicy(Policy.PAPER).withPinnedLoss(Link.RD, 0.3));
  }

  @Test
  void setLeavesTheRateAndTheObjectiveToTheRelay() {
    assertThat(run("set", "rate=auto", "objective=Auto").result())
        .isEqualToIgnoringNewLines("policy=eager objective=auto rate=auto");
    assertThat(relay.status().settings()).isEqualTo(RelaySettings.auto());
    assertThat(run("status", "--json").result())
        .contains("\"rate_mode\":\"auto\"", "\"rate_cap_bps\":null", "\"hop\":1");
  }

  @ParameterizedTest
  @CsvSource({
    "objectiv=time, did you mean 'objective'?",
    "loss-rd=120%, is not a probability",
    "rate=fast, is not a rate",
    "policy=fixed, given twice",
    "paper, is not NAME=VALUE"
  })
  void oneBadSettingChangesNothing(String word, String cause) {
    assertThat(run("set", "policy=paper", word).refusal()).contains(cause);
    assertThat(relay.status().settings()).isEqualTo(INITIAL);
  }

  @Test
  void theAddressAndTheTokenMayComeFromVariablesAndFlagsWin() {
    dashboard.close();
    dashboard = Dashboard.start(ANY_PORT, "s3cret", relay, new RelayDetails(relay, null));
    String port = String.valueOf(dashboard.address().getPort());
    var variables = Map.of("BATSNET_HTTP", "0.0.0.0:" + port, "BATSNET_HTTP_TOKEN", "s3cret");

    assertThat(run("set", "policy=paper").refusal()).contains("--http-token");
    assertThat(Run.of(Main.COMMANDS, variables, "set", "policy=paper", "--http-token=x").refusal())
        .isEqualTo("the token is wrong");
    assertThat(run("set", "policy=paper", "--http-token", "s3 cret").refusal())
        .contains("without spaces")
        .doesNotContain("cret");
    assertThat(relay.status().settings()).isEqualTo(INITIAL);
    assertThat(Run.of(Main.COMMANDS, variables, "set", "policy=paper").result()).contains("paper");
  }

  @Test
  void aBadVariableIsNamedUnlessAFlagOverridesItOrHelpIsWanted() {
    var variables = Map.of("BATSNET_HTTP", "70000", "BATSNET_HTTP_TOKEN", "s3 cret");
    String http = "--http=" + dashboard.address().getPort();

    assertThat(Run.of(Main.COMMANDS, variables, "status").refusal()).startsWith("BATSNET_HTTP: ");
    Run.of(Main.COMMANDS, variables, "status", http).result();
    Run.of(Main.COMMANDS, variables, "set", "policy=paper", http, "--http-token=x").result();
    for (String command : new String[] {"status", "set", "testbed"}) {
      assertThat(Run.of(Main.COMMANDS, variables, command, "--help").result()).contains("--http");
    }
  }

  @Test
  void aRelayThatCannotBeReachedOrHasStoppedIsAFailure() throws IOException {
    try (var deaf = new Socket()) {
      deaf.bind(ANY_PORT);
      assertThat(runAt(deaf.getLocalPort(), "status").failure()).startsWith("no node answers");
      assertThat(runAt(deaf.getLocalPort(), "set", "rate=1mbit").failure()).startsWith("no node");
    }
    relay.close();
    assertThat(run("status").failure()).endsWith("the node has stopped");
  }

  @ParameterizedTest
  @CsvSource({"<html>", "{}", "[]", "''", "{\"policy\": \"eager\"}", "{\"omega\": \"fast\"}"})
  void anotherKindOfServerIsNamedAsSuch(String answer) {
    var routes = Map.of("/status", Resource.get(request -> Response.line(OK, answer)));
    try (var other = new HttpServer(ANY_PORT, null, routes)) {
      assertThat(runAt(other.address().getPort(), "status").failure())
          .endsWith("is not a batsnet node");
    }
  }

  @Test
  void watchGoesOnUntilTheAnswersStopAndShowsNoControlCharacters() {
    String status =
        run("status", "--json").result().replace("\"foreign\":0", "\"\\u001b[2Jforeign\":1");
    var asked = new AtomicInteger();
    Resource twice =
        Resource.get(
            request ->
                asked.incrementAndGet() <= 2
                    ? Response.line(OK, status)
                    : Response.line(BAD_REQUEST, "\033[2Jenough"));
    try (var other = new HttpServer(ANY_PORT, null, Map.of("/status", twice))) {
      Run watch = runAt(other.address().getPort(), "status", "--watch");
      assertThat(watch.out().lines().filter(line -> line.endsWith("\\u{1b}[2Jforeign 1")))
          .hasSize(2);
      assertThat(watch.err()).isEqualToIgnoringNewLines("batsnet: \\u{1b}[2Jenough");
    }
  }

  @Test
  void aTransferArrivesWholeThroughEveryKindOfChange() throws InterruptedException {
    var links = LinkSettings.independent(new PerLink(0.2, 0.2, 0.8));
    var scenario = new Scenario(links, 1, 16, 1280, INITIAL);
    var input = new GeneratedInput(1_500_000, 1);
    List<String> changes =
        List.of(
            "policy=paper",
            "loss-rd=60%",
            "t-avg=5",
            "policy=forward",
            "rate=5mbit",
            "policy=fixed",
            "objective=packets",
            "t-avg=auto",
            "policy=eager",
            "rate=10mbit");
    try (var testbed = new Testbed(scenario, input, CopyStore.NOWHERE, Duration.ofSeconds(60));
        var server =
            Dashboard.start(
                ANY_PORT,
                null,
                testbed.network().firstRelay(),
                new RelayDetails(testbed.network().firstRelay(), null))) {
      for (int i = 0; i < changes.size(); i++) {
        while (testbed.network().firstRelay().status().packetsReceived() < 80L * (i + 1)) {
          Thread.sleep(5);
        }
        runAt(server.address().getPort(), "set", changes.get(i)).result();
      }
      assertThat(testbed.await().failure()).isNull();
    }
  }

  @Test
  void theTestbedRefusesATakenPortAndAnEndlessCopy() {
    assertThat(run("testbed", "--size", "10kB").refusal()).startsWith("cannot serve HTTP on");
    assertThat(run("testbed", "--output", "copy").refusal()).contains("needs --size or --input");
  }

  @Test
  void anAddressAloneMeansTheUsualPortAndThePagesUrlWillDo() {
    var http = new Converters.Http();
    assertThat(http.convert("127.0.0.2")).isEqualTo(new InetSocketAddress("127.0.0.2", 7780));
    assertThat(http.convert("http://[::1]:9/status")).isEqualTo(new InetSocketAddress("::1", 9));
  }

  private Run run(String... args) {
    return runAt(dashboard.address().getPort(), args);
  }

  private static Run runAt(int port, String... args) {
    return Run.batsnet(
        Stream.concat(Stream.of(args), Stream.of("--http=" + port)).toArray(String[]::new));
  }
}
