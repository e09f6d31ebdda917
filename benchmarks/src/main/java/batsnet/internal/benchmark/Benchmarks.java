package batsnet.internal.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** Measures the groups that the arguments name, or all of them, and prints one table. */
public final class Benchmarks {
  private static final Map<String, Callable<List<Row>>> GROUPS = new LinkedHashMap<>();

  static {
    GROUPS.put("kernel", KernelBenchmark::rows);
    GROUPS.put("code", CodeBenchmark::rows);
    GROUPS.put("overhead", OverheadBenchmark::rows);
    GROUPS.put("plan", PlanBenchmark::rows);
    GROUPS.put("relay", RelayBenchmark::rows);
    GROUPS.put("process", ProcessBenchmark::rows);
    GROUPS.put("peers", PeerBenchmark::slowLines);
    GROUPS.put("peers-fast", PeerBenchmark::fastLines);
    GROUPS.put("testbed", TestbedBenchmark::realTime);
    GROUPS.put("simulate", TestbedBenchmark::virtualTime);
    GROUPS.put("tunnel", TunnelBenchmark::rows);
    GROUPS.put("wifi", WifiBenchmark::oneRelay);
    GROUPS.put("wifi-nodes", WifiBenchmark::moreNodes);
    GROUPS.put("wifin", WifinBenchmark::goodput);
    GROUPS.put("wifin-ping", WifinBenchmark::ping);
    GROUPS.put("wifin-routes", RouteBenchmark::wifin);
    GROUPS.put("wifi-routes", RouteBenchmark::wifi12);
    GROUPS.put("wifi-model", WifiModelBenchmark::rows);
    GROUPS.put("lines", WifiBenchmark::lines);
    GROUPS.put("sync-air", SyncBenchmark::air);
    GROUPS.put("sync-compression", SyncBenchmark::compression);
    GROUPS.put("sync-rsync", SyncBenchmark::besideRsync);
  }

  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    List<String> names = args.length == 0 ? List.copyOf(GROUPS.keySet()) : List.of(args);
    for (String name : names) {
      if (!GROUPS.containsKey(name)) {
        System.err.println("no group '" + name + "'; there are " + GROUPS.keySet());
        System.exit(2);
      }
    }
    List<Row> rows = new ArrayList<>();
    int status = 0;
    for (String name : names) {
      System.err.println("Measuring " + name);
      try {
        rows.addAll(requireNonNull(GROUPS.get(name)).call());
      } catch (IOException e) {
        System.err.println("Cannot measure " + name + ": " + e.getMessage());
        status = 1;
      }
    }
    System.out.print(Table.of(rows));
    System.exit(status);
  }
}
