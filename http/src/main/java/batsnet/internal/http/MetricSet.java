package batsnet.internal.http;

import static java.util.stream.Collectors.toMap;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Map;
import java.util.function.Function;

/** Gathers metrics, and writes them in Prometheus's text format. */
public final class MetricSet {
  private static final String PREFIX = "batsnet_";

  private final MetricSnapshots.Builder all = MetricSnapshots.builder();

  public Response response() {
    var writer = PrometheusTextFormatWriter.create();
    var text = new ByteArrayOutputStream();
    try {
      writer.write(text, all.build());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Response.of(writer.getContentType(), text.toByteArray());
  }

  /** A value that is NaN is left out, which is how Prometheus says that there is none. */
  public void gauge(String name, String help, Map<Labels, Double> values) {
    var gauge = GaugeSnapshot.builder().name(PREFIX + name).help(help);
    values.forEach(
        (labels, value) -> {
          if (!value.isNaN()) {
            gauge.dataPoint(GaugeDataPointSnapshot.builder().labels(labels).value(value).build());
          }
        });
    all.metricSnapshot(gauge.build());
  }

  /** The writer adds "_total" to the name. */
  public void counter(String name, String help, Map<Labels, Double> values) {
    var counter = CounterSnapshot.builder().name(PREFIX + name).help(help);
    values.forEach(
        (labels, value) ->
            counter.dataPoint(
                CounterDataPointSnapshot.builder().labels(labels).value(value).build()));
    all.metricSnapshot(counter.build());
  }

  public static Map<Labels, Double> only(Number value) {
    return Map.of(Labels.EMPTY, value.doubleValue());
  }

  public static <K> Map<Labels, Double> by(
      String label, Collection<K> keys, Function<K, Number> value) {
    return keys.stream()
        .collect(
            toMap(key -> Labels.of(label, key.toString()), key -> value.apply(key).doubleValue()));
  }
}
