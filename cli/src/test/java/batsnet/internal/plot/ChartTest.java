package batsnet.internal.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.DoubleStream;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xml.sax.InputSource;

class ChartTest {
  private static final String LINE = "//*[local-name()='polyline']";

  @ParameterizedTest
  @CsvSource({
    "0, 0.83, 0.0 0.2 0.4 0.6 0.8 1.0",
    "0.71, 0.74, 0.710 0.715 0.720 0.725 0.730 0.735 0.740",
    "100, 4096, 0 500 1000 1500 2000 2500 3000 3500 4000 4500",
    "-3, 9, -4 -2 0 2 4 6 8 10",
    "0, 0, -1.0 -0.5 0.0 0.5 1.0"
  })
  void ticksAreRoundAndCoverTheData(double low, double high, String ticks) {
    assertThat(Axis.covering(DoubleStream.of(low, high)).ticks())
        .map(BigDecimal::toPlainString)
        .containsExactly(ticks.split(" "));
  }

  @Test
  void aLineRunsFromCornerToCornerAndSkipsWhatIsNotFinite() throws Exception {
    var points = List.of(new Point(0, 0), new Point(2, Double.NaN), new Point(4, 8));
    String svg = svg("", Series.dashed("", points));

    assertThat(find(svg, LINE + "/@points")).isEqualTo("76.0,310.0 456.0,30.0");
    assertThat(find(svg, LINE + "/@stroke-dasharray")).isEqualTo("6 4");
  }

  @Test
  void theAxisMakesRoomForErrorBars() {
    assertThat(svg("", Series.solid("", List.of(new Point(0, 4, 4), new Point(4, 4)))))
        .contains("d='M72.0 30.0h8m-4 0V310.0m-4 0h8'");
  }

  @Test
  void textStaysText() throws Exception {
    String text = "<b>'a' & \"b\"</b> 20%s ω";
    String svg = svg(text, Series.solid(text, List.of()));

    assertThat(find(svg, "//*[local-name()='title']")).isEqualTo(text);
    assertThat(find(svg, "count(//*[local-name()='b'])")).isEqualTo("0");
  }

  private static String svg(String text, Series series) {
    return new Chart(text, List.of(new Panel(text, text, text, List.of(series), List.of())))
        .toSvg();
  }

  private static String find(String svg, String path) throws XPathExpressionException {
    return XPathFactory.newInstance()
        .newXPath()
        .evaluate(path, new InputSource(new StringReader(svg)));
  }
}
