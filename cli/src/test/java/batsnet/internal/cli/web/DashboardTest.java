package batsnet.internal.cli.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.Topology;
import batsnet.internal.testbed.LossControls;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DashboardTest {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  private final FakeRelay relay = new FakeRelay("a\"} 1\\<b>");
  private Dashboard dashboard =
      Dashboard.start(ANY_PORT, null, relay, new RelayDetails(relay, null));

  @AfterEach
  void stop() {
    dashboard.close();
  }

  @Test
  void statusHasTheDocumentedFields() throws Exception {
    relay.settings = relay.settings.withPinnedLoss(Link.RD, 0.3);
    String expected =
        """
        {"listen": "10.0.0.2:7700", "to": ["[fd00::3]:7701"],
         "hop": 2, "next_hop": 3, "policy": "eager", "objective": "time", "objective_mode": "fixed",
         "rate_bps": 6000000, "rate_mode": "fixed", "rate_cap_bps": 10000000, "rate_limit": "link",
         "measured_links": ["rd", "sd"], "bursty_links": ["sd"],
         "pinned_loss": {"sr": null, "rd": 0.3, "sd": null}, "pinned_t_avg": null,
         "measured_loss": {"sr": 0.1, "rd": 0.2, "sd": 0.8},
         "measured_burst": {"sr": 0, "rd": 1.25, "sd": 5}, "emulated_loss": null,
         "omega": 1.5, "t": [0, 2.5, 4], "t_avg": 3.5, "replans": 7, "reports_stale": true,
         "transfers": 0, "flows": [], "planned_for": {"previous": null, "next": null}, "emulated_links": null,
         "packets_received": 300, "packets_sent": 400, "delivered_bytes": 5000,
         "goodput_bps": 0, "capacity_bps": 0, "dropped": {"wrong_key": 9}, "access": "open"}
        """;
    JsonObject status = JsonParser.parseString(get("/status").body()).getAsJsonObject();
    assertThat(status.asMap())
        .containsAllEntriesOf(JsonParser.parseString(expected).getAsJsonObject().asMap())
        .containsKeys("name", "roles", "dropped_packets", "settings_tag");
    assertThat(status.getAsJsonObject("network").keySet())
        .containsExactly("health", "state", "settled", "warnings", "nodes", "links", "flows");
  }

  @Test
  void metricsHaveTheDocumentedNames() throws Exception {
    relay.settings = relay.settings.withPinnedLoss(Link.RD, 0.3);
    assertThat(get("/metrics").body().lines().filter(line -> !line.startsWith("#")))
        .contains(
            "batsnet_health{health=\"idle\"} 1.0",
            "batsnet_node_up{node=\"a\\\"} 1\\\\<b>\"} 1.0",
            "batsnet_burst_packets{link=\"rd\"} 1.25",
            "batsnet_burst_packets{link=\"sd\"} 5.0",
            "batsnet_burst_packets{link=\"sr\"} 0.0",
            "batsnet_capacity_bytes_per_second 0.0",
            "batsnet_delivered_bytes_total 5000.0",
            "batsnet_dropped_packets_total{reason=\"replayed\"} 9.0",
            "batsnet_loss_ratio{link=\"rd\"} 0.2",
            "batsnet_loss_ratio{link=\"sd\"} 0.8",
            "batsnet_loss_ratio{link=\"sr\"} 0.1",
            "batsnet_objective{objective=\"packets\"} 0.0",
            "batsnet_objective{objective=\"time\"} 1.0",
            "batsnet_omega 1.5",
            "batsnet_pinned_loss_ratio{link=\"rd\"} 0.3",
            "batsnet_policy{policy=\"eager\"} 1.0",
            "batsnet_policy{policy=\"fixed\"} 0.0",
            "batsnet_policy{policy=\"forward\"} 0.0",
            "batsnet_policy{policy=\"paper\"} 0.0",
            "batsnet_rate_bytes_per_second 750000.0",
            "batsnet_hop 2.0",
            "batsnet_rate_mode{mode=\"auto\"} 0.0",
            "batsnet_rate_mode{mode=\"fixed\"} 1.0",
            "batsnet_rate_limit{limit=\"cap\"} 0.0",
            "batsnet_rate_limit{limit=\"link\"} 1.0",
            "batsnet_rate_limit{limit=\"next_hop\"} 0.0",
            "batsnet_rate_limit{limit=\"no_answer\"} 0.0",
            "batsnet_rate_limit{limit=\"input\"} 0.0",
            "batsnet_loss_measured{link=\"sr\"} 0.0",
            "batsnet_loss_measured{link=\"rd\"} 1.0",
            "batsnet_loss_measured{link=\"sd\"} 1.0",
            "batsnet_received_packets_total 300.0",
            "batsnet_replans_total 7.0",
            "batsnet_reports_stale 1.0",
            "batsnet_sent_packets_total 400.0",
            "batsnet_t_avg_packets 3.5",
            "batsnet_t_packets{rank=\"0\"} 0.0",
            "batsnet_t_packets{rank=\"1\"} 2.5",
            "batsnet_t_packets{rank=\"2\"} 4.0",
            "batsnet_transfers 0.0");
  }

  @Test
  void promtoolAcceptsTheMetricsWhateverTheirLabels() throws Exception {
    relay.settings = relay.settings.withPinnedLoss(Link.RD, 0.3).withPinnedTAvg(9);

    Process promtool = promtool();
    try (OutputStream in = promtool.getOutputStream()) {
      in.write(get("/metrics").body().getBytes(UTF_8));
    }
    assertThat(new String(promtool.getInputStream().readAllBytes(), UTF_8)).isEmpty();
    assertThat(promtool.waitFor()).isZero();
  }

  @Test
  void everyFileOfThePageIsInTheJar() throws Exception {
    for (String path : Assets.ROUTES.keySet()) {
      assertThat(get(path).statusCode()).as(path).isEqualTo(200);
    }
  }

  @Test
  void healthEndsWithTheRelay() throws Exception {
    assertThat(get("/healthz").statusCode()).isEqualTo(200);
    relay.close();
    assertThat(get("/healthz").statusCode()).isEqualTo(503);
    assertThat(post("/settings", "{}").statusCode()).isEqualTo(503);
  }

  @Test
  void settingsChangeTogetherAndAutoReleasesAPin() throws Exception {
    RelaySettings steered =
        RelaySettings.atRate(1_500_000).withPolicy(Policy.PAPER).withObjective(Objective.PACKETS);
    String changes =
        """
        {"policy": "Paper", "objective": "packets", "rate": "1.5mbit",
         "loss-sr": "25%", "loss_sd": 0.5, "t_avg": 12}
        """;
    assertThat(post("/settings", changes).body()).contains("\"policy\":\"paper\"");
    assertThat(relay.settings)
        .isEqualTo(
            steered.withPinnedLoss(Link.SR, 0.25).withPinnedLoss(Link.SD, 0.5).withPinnedTAvg(12));
    post("/settings", "{\"loss-sr\": \"auto\", \"t-avg\": \"AUTO\"}");
    assertThat(relay.settings).isEqualTo(steered.withPinnedLoss(Link.SD, 0.5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "rte": "1mbit"        | unknown setting 'rte'; did you mean 'rate'?
          "colour": "red"       | use policy, objective, rate
          "a\\nb": 1            | unknown setting 'a\\u{a}b'
          "objective": "pakets" | did you mean 'packets'?
          "rate": 5000          | rate: '5000' needs a unit
          "rate": "1bit"        | must be from 1kbit
          "loss-rd": 1.5        | loss-rd: '1.5' is not a probability
          "t-avg": "NaN"        | is not a number
          "t-avg": 1e9          | must be from 0 to
          "Policy": "fixed"     | policy is given twice
          "t-avg": [1]          | expected one JSON object
          "t-avg": 1} {"a": 1   | expected one JSON object
          """)
  void oneBadMemberRefusesAll(String member, String cause) throws Exception {
    RelaySettings before = relay.settings;
    HttpResponse<String> answer = post("/settings", "{\"policy\": \"paper\", " + member + "}");
    assertThat(answer.statusCode()).isEqualTo(400);
    assertThat(answer.body()).contains(cause).hasLineCount(1);
    assertThat(relay.settings).isEqualTo(before);
  }

  @Test
  void onlyEmulatedLinksCanBeMoved() throws Exception {
    assertThat(post("/links", "{\"rd\": 0.5}").statusCode()).isEqualTo(404);
    dashboard.close();
    var chain = new Topology(2, 1);
    var links =
        new LossControls(
            new LinkEmulator(LinkSettings.independent(new PerLink(0, 0, 0)), chain, 1),
            chain,
            () -> 0);
    dashboard = Dashboard.start(ANY_PORT, null, relay, new RelayDetails(relay, links));

    assertThat(post("/links", "{\"sr\": 0.5, \"rd\": 2}").statusCode()).isEqualTo(400);
    assertThat(post("/links", "{\"rd\": \"40%\"}").body())
        .contains("\"emulated_loss\":{\"sr\":0.0,\"rd\":0.4,\"sd\":0.0}");
    assertThat(post("/links", "{\"sr\": 0.5, \"source-sink\": 0}").body())
        .contains("unknown link 'source-sink'");
    assertThat(post("/links", "{\"relay2-sink\": 0.7}").statusCode()).isEqualTo(200);
    assertThat(links.links())
        .map(link -> link.name() + " " + link.loss())
        .containsExactly(
            "source-relay1 0.0",
            "source-relay2 0.0",
            "relay1-relay2 0.4",
            "relay1-sink 0.0",
            "relay2-sink 0.7");
  }

  @Test
  void aChangeThatWasMadeForOtherSettingsIsRefused() throws Exception {
    String seen = Steering.tag(relay.settings);
    assertThat(post("/settings?if=" + seen, "{\"loss-rd\": 0.3}").statusCode()).isEqualTo(200);

    assertThat(post("/settings?if=" + seen, "{\"loss-rd\": \"auto\"}").statusCode()).isEqualTo(409);
    assertThat(relay.settings.pinnedLoss(Link.RD)).hasValue(0.3);
  }

  private static Process promtool() {
    try {
      return new ProcessBuilder("promtool", "check", "metrics").redirectErrorStream(true).start();
    } catch (IOException e) {
      return abort("promtool is not on PATH");
    }
  }

  private HttpResponse<String> get(String path) throws Exception {
    return CLIENT.send(request(path).build(), BodyHandlers.ofString());
  }

  private HttpResponse<String> post(String path, String json) throws Exception {
    var post = request(path).header("Content-Type", "application/json");
    return CLIENT.send(post.POST(BodyPublishers.ofString(json)).build(), BodyHandlers.ofString());
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(
        URI.create("http://127.0.0.1:" + dashboard.address().getPort() + path));
  }
}
