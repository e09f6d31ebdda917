package batsnet.internal.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.map.view.Health;
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.NetworkView.LinkRow;
import batsnet.internal.map.view.NetworkView.NodeRow;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WalkAdviceTest {
  @ParameterizedTest
  @CsvSource({
    "0.05, 0.1, 0.9, 'walk on: at worst, mast → base loses 10%'",
    "0.3, 0.1, 0.9, 'put a relay down here: me → mast loses 30%'",
    "0.7, 0.1, 0.9, 'too far, go back: me → mast loses 70%'",
    "0.7, 0.1, 0.0, 'walk on: at worst, me → base loses 0%'",
    "1.0, 0.1, NaN, 'too far, go back: me → mast is silent'",
    "0.0, 0.4, 0.9, 'a link behind you is weak: mast → base loses 40%'",
    "NaN, NaN, NaN, measuring"
  })
  void theBestWayToTheSinkDecidesAndNotTheSpareInTheBackpack(
      double toMast, double onward, double direct, String advice) {
    var nodes =
        List.of(
            node("me", "map"), node("spare", "relay"), node("mast", "relay"), node("base", "sink"));
    var links =
        List.of(
            link("me", "mast", toMast),
            link("mast", "base", onward),
            link("me", "base", direct),
            link("me", "spare", 0.01));

    assertThat(
            WalkAdvice.of(
                new NetworkView(Health.IDLE, "", true, List.of(), nodes, links, List.of())))
        .isEqualTo(advice);
  }

  private static NodeRow node(String name, String role) {
    return new NodeRow("", name, List.of(role), role.equals("map"), true, 0);
  }

  private static LinkRow link(String from, String to, double loss) {
    return new LinkRow(from, to, loss, null, null, 0, loss == 1);
  }
}
